/** The list of pages. */
export const HEAD_ROW = "head";
/** The changes since the head was written. */
export const JOURNAL_ROW = "journal";
/** Which pages may hold which ids. */
export const ID_INDEX_ROW = "ids";

export const pageRow = (number: number): string => `page-${number}`;
export const patchRow = (rev: number): string => `patch-${rev}`;
/** The first page of logins, which is all that most vaults have. */
export const FIRST_LOGINS_ROW = pageRow(1);

export function isPageOrPatch(name: string): boolean {
  return /^(page|patch)-\d+$/.test(name);
}

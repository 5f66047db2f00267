import { holdsValue, LEFT_OUT } from "./entry.js";

// One rule for what is trashed or archived, in every format.

const TRASH_MARKS = "trashed trash istrashed intrash trashedat deleted isdeleted deleteddate deletedat".split(" ");
const ARCHIVE_MARKS = "archived isarchived archiveddate archivedat".split(" ");
const STATES = ["state", "status"];

/** A spreadsheet saves "false" in its own language. */
const NO = /^\s*(0|false|no|n|null|undefined|-|falsch|nein|faux|non|falso|não|onwaar|nee)\s*$/i;
const RECYCLE_BIN =
  /(^|[/\\])(Recycle Bin|Trash|Papierkorb|Corbeille|Papelera( de reciclaje)?|Cestino|Lixeira|Reciclagem|Prullenbak)([/\\]|$)/i;

function isSet(value: unknown): boolean {
  return holdsValue(value) && !(typeof value === "string" && NO.test(value));
}

/** Whether a column or field of this name, in lower case, is nothing but a mark. */
export function isMark(key: string): boolean {
  return TRASH_MARKS.includes(key) || ARCHIVE_MARKS.includes(key);
}

/** Whether a column or field of this name can say that an entry is trashed or archived. */
export function mayHoldState(key: string): boolean {
  return isMark(key) || STATES.includes(key);
}

/** The reason for leaving out an entry that has this value under this name, if there is one. */
export function reasonForState(key: string, value: unknown): string | undefined {
  if (TRASH_MARKS.includes(key) && isSet(value)) return LEFT_OUT.trashed;
  if (ARCHIVE_MARKS.includes(key) && isSet(value)) return LEFT_OUT.archived;
  if (!STATES.includes(key) || typeof value !== "string") return undefined;
  if (/^(trashed|deleted)$/i.test(value)) return LEFT_OUT.trashed;
  return /^archived$/i.test(value) ? LEFT_OUT.archived : undefined;
}

/** The reason for leaving out an entry in this folder, if there is one. */
export function reasonForFolder(path: string): string | undefined {
  return RECYCLE_BIN.test(path) ? LEFT_OUT.trashed : undefined;
}

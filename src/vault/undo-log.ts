import { setEntry, type Page } from "./page.js";

/** The changes to pages since the last commit, each with the value that it replaced. */
export class UndoLog {
  // Three lists, since an array for each change would add megabytes to a large import.
  readonly #pages: Page[] = [];
  readonly #keys: string[] = [];
  readonly #replaced: unknown[] = [];

  get length(): number {
    return this.#keys.length;
  }

  add(page: Page, key: string, replaced: unknown): void {
    this.#pages.push(page);
    this.#keys.push(key);
    this.#replaced.push(replaced);
  }

  /** Visits each changed key, with its present value. */
  forEach(visit: (key: string, value: unknown) => void): void {
    this.#keys.forEach((key, index) => visit(key, this.#pages[index]!.entries!.get(key)));
  }

  /** Takes back the latest changes, until `length` are left. */
  rollBackTo(length: number): void {
    while (this.length > length) {
      setEntry(this.#pages.pop()!, this.#keys.pop()!, this.#replaced.pop());
    }
  }
}

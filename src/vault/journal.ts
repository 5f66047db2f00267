import type { Entry } from "./page.js";

/** Every commit seals the whole journal, so it stays about as cheap as the smallest write. */
const MAX_LENGTH = 8000;

/** The journal's row. */
export interface StoredJournal<Meta> {
  /** The revision of the head that it follows. */
  head: number;
  meta: Meta;
  entries: Entry[];
}

/** The latest value, or null for a removal, of each key that has changed since the pages were written. */
export class Journal {
  readonly entries = new Map<string, unknown>();
  /** Each entry's JSON, once a commit has needed it. */
  readonly #texts = new Map<string, string>();

  constructor(entries: Entry[] = []) {
    for (const [key, value] of entries) this.entries.set(key, value);
  }

  set(key: string, value: unknown): void {
    this.entries.set(key, value ?? null);
    this.#texts.delete(key);
  }

  /** The row's JSON, or undefined if the entries have grown too long and must go into the pages. */
  serialize(head: number, meta: unknown): string | undefined {
    const texts: string[] = [];
    let length = 0;
    for (const [key, value] of this.entries) {
      const text = this.#texts.get(key) ?? JSON.stringify([key, value]);
      length += text.length;
      if (length > MAX_LENGTH) return undefined;
      this.#texts.set(key, text);
      texts.push(text);
    }
    return `{"head":${head},"meta":${JSON.stringify(meta)},"entries":[${texts.join()}]}`;
  }
}

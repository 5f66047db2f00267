import type { Entry } from "../entry.js";
import { splitUrls } from "../sites.js";
import { columnKey, COLUMNS, DIALECTS, type Dialect, type Field } from "./dialects.js";
import type { Cell } from "./rows.js";

const NAMES = Object.entries(COLUMNS).map(([field, keys]) => [field as Field, keys.split(" ")] as const);

/** What a header says about the rows below it. */
export class Table {
  readonly dialect: Dialect;
  readonly keys: string[];
  readonly #places = new Map<Field, number>();

  constructor(header: Cell[]) {
    const keys = (this.keys = header.map(columnKey));
    this.dialect = DIALECTS.find(({ marks }) => !marks || marks.split(" ").every((key) => keys.includes(key)))!;
    for (const [field, names] of NAMES) {
      const name = names.find((name) => keys.includes(name));
      if (name) this.#places.set(field, keys.indexOf(name));
    }
  }

  has(field: Field): boolean {
    return this.#places.has(field);
  }

  /** Whether a later column has the same name as this field's. */
  repeats(field: Field): boolean {
    const place = this.#places.get(field);
    return place !== undefined && this.keys.lastIndexOf(this.keys[place]!) !== place;
  }

  /** Whether a row is the header again, as in files that were joined. */
  isHeader(cells: Cell[]): boolean {
    return this.keys.every((key, place) => key === columnKey(cells[place] ?? null));
  }

  /** Whether a row uses an unnamed column next to the password's, as it does once a spreadsheet has split the password. */
  hasValueAfterPassword(cells: Cell[]): boolean {
    const next = this.#places.get("password")! + 1;
    return !this.keys[next] && !!cells[next]?.trim();
  }

  toEntry(cells: Cell[]): Entry {
    const { dialect } = this;
    const cell = (key: string): string => cells[this.keys.indexOf(key)]?.trim() ?? "";
    const value = (field: Field): Cell | undefined => cells[this.#places.get(field) ?? NaN];
    const url = value("url") ?? "";
    return {
      leftOut: dialect.leftOut?.(cell) || undefined,
      title: value("title"),
      urls: (dialect.listsUrls ? splitUrls(url) : [url]).concat(
        dialect.otherUrls ? splitUrls(dialect.otherUrls(cell)) : [],
      ),
      username: value("username") || dialect.otherUsername?.(cell),
      password: value("password"),
      id: value("id")?.trim(),
      httpRealm: value("httpRealm"),
      formActionOrigin: value("formActionOrigin"),
      usernameField: value("usernameField"),
      passwordField: value("passwordField"),
      timeCreated: value("timeCreated"),
      timeLastUsed: value("timeLastUsed"),
      timePasswordChanged: value("timePasswordChanged"),
      inMilliseconds: dialect.inMilliseconds,
      timesUsed: value("timesUsed"),
      dropped: { notes: value("notes")?.trim(), totp: value("totp")?.trim(), fields: value("fields")?.trim() },
    };
  }
}

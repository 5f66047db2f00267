import { reasonForType, type Entry, type NamedValue } from "../entry.js";
import { readSite, splitStrayUrls, splitUrls } from "../sites.js";
import { isMark, mayHoldState, reasonForFolder, reasonForState } from "../state.js";
import type { ColumnChoice } from "../types.js";
import {
  columnKey,
  COLUMNS,
  EDIT_TIME_COLUMNS,
  EMAIL_COLUMNS,
  FOLDER_COLUMNS,
  HARMLESS_COLUMNS,
  USERNAME_LIKE_COLUMNS,
  type Field,
} from "./columns.js";
import type { Dialect } from "./dialect.js";
import { dialectOf } from "./dialects.js";
import type { Cell } from "./rows.js";

export const MAIN_FIELDS = ["url", "username", "password"] as const;

interface TableOptions {
  /** By default it is told from the header. */
  dialect?: Dialect;
  columns?: ColumnChoice;
}

/** What a header says about the rows below it. A place is a column's index. */
export class Table {
  readonly dialect: Dialect;
  readonly names: string[];
  readonly #keys: string[];
  readonly #places = new Map<Field, number>();
  /** Where the dialect's tail starts, or Infinity. */
  readonly #tailPlace: number;
  readonly #otherUsernamePlaces: number[];
  readonly #statePlaces: number[];
  readonly #folderPlaces: number[];
  readonly #unreadPlaces: number[];

  constructor(header: Cell[], { dialect, columns = {} }: TableOptions = {}) {
    this.dialect = dialect ?? dialectOf(header.map(columnKey));
    const { unnamed, tail = "", reads = "", otherUsernames = "" } = this.dialect;
    this.names = header.map((name) => name?.trim() ?? "");
    if (unnamed) this.names = [...this.names.filter(Boolean), ...unnamed];
    this.#keys = this.names.map(columnKey);
    this.#tailPlace = this.#placesOf(tail.split(" "))[0] ?? Infinity;

    this.#placeFields(columns);
    this.#placeEditTime();
    const taken = new Set(this.#places.values());
    const usernameKeys = columns.username === null ? [] : [...otherUsernames.split(" "), ...EMAIL_COLUMNS];
    this.#otherUsernamePlaces = this.#placesOf(usernameKeys).filter((place) => !taken.has(place));
    this.#statePlaces = this.#placesOf(this.#keys.filter(mayHoldState)).filter((place) => !taken.has(place));
    this.#folderPlaces = this.#placesOf(FOLDER_COLUMNS).filter((place) => !taken.has(place));

    const harmless = this.#placesOf([...HARMLESS_COLUMNS, ...reads.split(" "), ...this.#keys.filter(isMark)]);
    const known = new Set([...taken, ...harmless, ...this.#otherUsernamePlaces]);
    for (const place of this.#possibleUsernamePlaces()) known.delete(place);
    this.#unreadPlaces = [...this.#keys.keys()].filter((place) => !known.has(place) && place < this.#tailPlace);
  }

  /** Whether it has what a login needs. */
  get isComplete(): boolean {
    return this.has("url") && (this.has("password") || Boolean(this.dialect.findsPassword));
  }

  has(field: Field): boolean {
    return this.#places.has(field);
  }

  placeOf(field: Field): number | undefined {
    return this.#places.get(field);
  }

  /** Whether a later column has the same name as this field's. */
  repeats(field: Field): boolean {
    const place = this.#places.get(field);
    return place !== undefined && this.#placesOf([this.#keys[place]!]).at(-1)! > place;
  }

  /** Whether a row is the header again, as in files that were joined. */
  isHeader(cells: Cell[]): boolean {
    return this.#keys.some(Boolean) && this.#keys.every((key, place) => key === columnKey(cells[place]));
  }

  overflows(cells: Cell[]): boolean {
    return this.#tailPlace === Infinity && cells.slice(this.#keys.length).some((cell) => cell?.trim());
  }

  /** Whether a row uses an unnamed column next to the password's, as it does once a spreadsheet has split the password. */
  hasValueAfterPassword(cells: Cell[]): boolean {
    const place = this.#places.get("password");
    if (place === undefined || !this.#keys[place]) return false;
    return !this.#keys[place + 1] && Boolean(cells[place + 1]?.trim());
  }

  toEntry(cells: Cell[]): Entry {
    const { dialect } = this;
    const cell = (key: string): string => cells[this.#keys.indexOf(key)] ?? "";
    const value = (field: Field): Cell | undefined => {
      const place = this.#places.get(field);
      return place === undefined ? undefined : cells[place];
    };
    const url = value("url") ?? "";
    const entry: Entry = {
      leftOut: this.#stateOf(cells) ?? (dialect.hasTypes ? reasonForType(cell("type")) : undefined),
      title: value("title"),
      urls: dialect.listsUrls ? splitUrls(url) : splitStrayUrls(url),
      hasOrigins: dialect.isFromVault,
      username: value("username"),
      otherUsernames: this.#otherUsernamePlaces.map((place) => cells[place]),
      password: value("password"),
      id: value("id")?.trim(),
      httpRealm: value("httpRealm"),
      formActionOrigin: value("formActionOrigin"),
      usernameField: value("usernameField"),
      passwordField: value("passwordField"),
      timeCreated: value("timeCreated"),
      timeLastUsed: value("timeLastUsed"),
      timePasswordChanged: value("timePasswordChanged"),
      inMilliseconds: dialect.isFromVault,
      timesUsed: value("timesUsed"),
      dropped: { notes: value("notes"), totp: value("totp"), fields: value("fields") },
      unread: this.#unreadIn(cells, url),
    };
    dialect.complete?.(entry, { cell, tail: cells.slice(this.#tailPlace) });
    return entry;
  }

  #placesOf(keys: string[]): number[] {
    return this.#keys.flatMap((key, place) => (key && keys.includes(key) ? place : []));
  }

  #placeFields(columns: ColumnChoice): void {
    for (const field of MAIN_FIELDS) {
      const column = columns[field];
      if (column == null) continue;
      const place = typeof column === "number" ? column - 1 : this.#placeOfName(column);
      if (place >= 0 && place < this.#keys.length) this.#places.set(field, place);
    }
    const chosen = new Set(this.#places.values());
    const isFree = (place: number): boolean => place >= 0 && place < this.#tailPlace && !chosen.has(place);
    for (const [field, keys] of Object.entries(COLUMNS)) {
      if (columns[field as keyof ColumnChoice] !== undefined) continue;
      const place = keys.map((key) => this.#keys.indexOf(key)).find(isFree);
      if (place !== undefined) this.#places.set(field as Field, place);
    }
  }

  /** The last edit dates the password only if the table has nothing else to edit, such as a title or a note. */
  #placeEditTime(): void {
    const [place] = this.#placesOf(EDIT_TIME_COLUMNS);
    const plain = [...MAIN_FIELDS, "timeCreated", "timeLastUsed"] as const;
    const places = [place, ...plain.map((field) => this.#places.get(field))];
    const hasNothingElse = this.#keys.every((key, other) => !key || places.includes(other));
    if (place !== undefined && hasNothingElse) this.#places.set("timePasswordChanged", place);
  }

  /** The columns that are not read as the username, but may hold it, as the table has at most an email for one. */
  #possibleUsernamePlaces(): number[] {
    const username = this.#places.get("username");
    const hasUsername =
      username !== undefined && ![...EMAIL_COLUMNS, ...USERNAME_LIKE_COLUMNS].includes(this.#keys[username]!);
    if (hasUsername || this.dialect.findsPassword) return [];
    const main = MAIN_FIELDS.map((field) => this.#places.get(field));
    return this.#placesOf(USERNAME_LIKE_COLUMNS).filter((place) => !main.includes(place));
  }

  #placeOfName(name: string): number {
    const exact = this.names.indexOf(name);
    return exact >= 0 ? exact : (this.#placesOf([columnKey(name)])[0] ?? -1);
  }

  #stateOf(cells: Cell[]): string | undefined {
    const byMark = this.#statePlaces.map((place) => reasonForState(this.#keys[place]!, cells[place]?.trim()));
    const byFolder = this.#folderPlaces.map((place) => reasonForFolder(cells[place]?.trim() ?? ""));
    return byMark.find(Boolean) ?? byFolder.find(Boolean);
  }

  #unreadIn(cells: Cell[], url: string): NamedValue[] {
    const unread: NamedValue[] = [];
    for (const place of this.#unreadPlaces) {
      const value = cells[place];
      if (!value || value === url) continue;
      const origin = COLUMNS.url.includes(this.#keys[place]!) && readSite(value).origin;
      if (origin && origin === readSite(url).origin) continue;
      unread.push({ name: this.names[place] || `column ${place + 1}`, value });
    }
    return unread;
  }
}

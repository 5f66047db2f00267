import { checkHistory, checkLogin } from "../logins/check.js";
import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { MAX_HISTORY } from "../logins/limits.js";
import { normalizeAction } from "../logins/origin.js";
import type { HistoryEntry } from "../logins/types.js";
import { doubtsAbout, unescapeHtml } from "./doubts.js";
import { DROPPED, holdsValue, type Entry, type NamedValue } from "./entry.js";
import { MAX_ENTRIES, MAX_URLS, tooManyEntries } from "./refusals.js";
import { hasUrlInQuery, MAX_SITES, NO_URL, readOrigin, readSite } from "./sites.js";
import { readTime } from "./times.js";
import type { ImportedLogin, ReadOptions, ReadResult, SkippedEntry } from "./types.js";
import { Warnings } from "./warnings.js";

const TIMES = ["timeCreated", "timeLastUsed", "timePasswordChanged"] as const;
/** Stands in, during the check, for what the import will fill in. */
const UNSET = { id: "unset", timeCreated: 0, timeLastUsed: 0, timePasswordChanged: 0, timesUsed: 0 };

export const UNREAD = "Columns or fields that a login has no place for are not imported";

function usernameOf({ username, otherUsernames }: Entry): unknown {
  if (username != null && username !== "") return username;
  return otherUsernames?.find(holdsValue) ?? "";
}

/** Turns a source's entries into logins, and accounts for all that does not become one. */
export class Collector {
  /** Set if undecodable bytes became U+FFFD, so that a value with that character is not what was saved. */
  hasDamagedText = false;
  readonly #logins: ImportedLogin[] = [];
  readonly #rows: number[] = [];
  readonly #skipped: SkippedEntry[] = [];
  readonly #warnings = new Warnings();
  readonly #ids = new Set<unknown>();
  readonly #options: ReadOptions;
  #urlsSeen = 0;

  constructor(options: ReadOptions = {}) {
    this.#options = options;
  }

  /** `message` has no full stop: the names and rows that it concerns are added to it. */
  warn(message: string, row?: number, name?: unknown): void {
    this.#warnings.add(message, row, name);
  }

  skip(row: number, reason: string, title?: unknown): void {
    this.#checkRoom();
    this.#skipped.push(
      title && typeof title === "string" ? { row, reason, title: title.slice(0, 100) } : { row, reason },
    );
  }

  add(row: number, entry: Entry): void {
    if (entry.leftOut) return this.skip(row, entry.leftOut, entry.title);
    this.#urlsSeen += entry.urls.length;
    if (entry.urls.length > MAX_SITES) return this.skip(row, `It has more than ${MAX_SITES} URLs.`, entry.title);
    const sites = entry.urls.map((url) => (entry.hasOrigins ? readOrigin(url, entry.httpRealm) : readSite(url)));
    const origins = new Set(sites.flatMap(({ origin }) => origin ?? []));
    const problem = sites.find(({ problem }) => problem && problem !== NO_URL)?.problem;
    const [first, ...others] = origins;
    if (!first) return this.skip(row, problem ?? NO_URL, entry.title);
    const title = entry.title || first;
    if (entry.password == null || entry.password === "") return this.skip(row, "It has no password.", title);

    const fields = this.#readFields(row, entry, first);
    if (!this.addLogin(row, fields, title)) return;
    for (const origin of others) {
      const { id, ...shared } = fields;
      this.addLogin(row, { ...shared, origin }, title);
    }

    if (problem) this.warn("App addresses and other URLs that name no site are left out of entries that have one", row);
    if (sites.some(({ isOneWord }) => isOneWord)) {
      this.warn("URLs of one word are taken for hosts on your own network. Check that they are sites", row);
    }
    if (sites.some(({ hasNoServer }) => hasNoServer)) {
      this.warn("URLs that name no server, such as a browser's own pages, are kept. Check that they are sites", row);
    }
    if (entry.urls.some((url) => typeof url === "string" && hasUrlInQuery(url))) {
      this.warn("A URL that follows another's query is taken as part of that query, and gets no login", row);
    }
    if (entry.doubtfulLabel) {
      this.warn("Fields with these labels are taken for the password. Check that they are", row, entry.doubtfulLabel);
    }
    this.#warnOfLosses(row, entry);
    this.#warnOfDoubts(row, fields);
  }

  /** Adds what already has a login's fields, if it passes the API's checks. */
  addLogin(row: number, fields: Fields, title?: unknown): boolean {
    this.#checkRoom();
    let login: ImportedLogin;
    try {
      const history = fields.history === undefined ? [] : checkHistory(fields.history);
      // Not by spreading, which takes twice the time in Node 20.
      const { origin, formActionOrigin, httpRealm } = checkLogin(Object.assign({}, UNSET, fields), history);
      login = Object.assign({}, fields, { origin, formActionOrigin, httpRealm }) as unknown as ImportedLogin;
    } catch (error) {
      if (!(error instanceof LoginsError)) throw error;
      this.skip(row, `Its ${error.field} is not valid: ${error.message.replace(/\.?$/, ".")}`, title);
      return false;
    }
    if (this.hasDamagedText && JSON.stringify(login).includes("\ufffd")) {
      this.skip(row, "It holds bytes that are not valid in the file's encoding.", title);
      return false;
    }
    // The import would take a second login with the same id for a new version of the first.
    if (this.#ids.has(login.id)) {
      this.warn("Logins that repeat an earlier one's id get a new id", row);
      delete login.id;
    } else if (login.id) this.#ids.add(login.id);
    this.#logins.push(login);
    this.#rows.push(row);
    return true;
  }

  finish(format: string): ReadResult {
    const warnings = this.#warnings.sentences();
    return { format, logins: this.#logins, rows: this.#rows, skipped: this.#skipped, warnings };
  }

  #checkRoom(): void {
    const entries = this.#logins.length + this.#skipped.length;
    if (entries >= MAX_ENTRIES || this.#urlsSeen >= MAX_URLS) throw tooManyEntries();
  }

  #warnOfLosses(row: number, entry: Entry): void {
    const username = usernameOf(entry);
    // A form's "confirm password" field, and the like, hold nothing new.
    const isLost = (value: unknown): boolean => holdsValue(value) && value !== username && value !== entry.password;
    const warnOfEach = (message: string, values: NamedValue[] = []): void => {
      for (const { name, value } of values) if (isLost(value)) this.warn(message, row, name);
    };
    for (const [kind, value] of Object.entries(entry.dropped ?? {})) {
      if (holdsValue(value)) this.warn(DROPPED[kind as keyof typeof DROPPED], row);
    }
    if (entry.otherUsernames?.some(isLost)) {
      this.warn("A second username, such as an email beside a username, is not imported", row);
    }
    warnOfEach(DROPPED.fields, entry.custom);
    warnOfEach(UNREAD, entry.unread);
  }

  #warnOfDoubts(row: number, { username, password }: Fields): void {
    for (const doubt of doubtsAbout(password as string, this.#options)) this.warn(`Passwords ${doubt}`, row);
    for (const doubt of doubtsAbout(username as string, this.#options)) this.warn(`Usernames ${doubt}`, row);
  }

  #readFields(row: number, entry: Entry, origin: string): Fields {
    // An empty realm counts only where the source tells it from a missing one, by giving no action.
    const httpRealm = entry.httpRealm || (entry.formActionOrigin === null ? entry.httpRealm : null);
    const fields: Fields = {
      origin,
      formActionOrigin: entry.formActionOrigin || (httpRealm == null ? "" : null),
      httpRealm,
      username: this.#readSecret(usernameOf(entry)),
      password: this.#readSecret(entry.password),
    };
    const action = fields.formActionOrigin;
    if (typeof action === "string" && action !== origin && normalizeAction(action) === null) {
      fields.formActionOrigin = readSite(action).origin ?? "";
      if (!fields.formActionOrigin) this.warn("Form actions that are not URLs are read as any action", row);
    }
    for (const name of ["id", "usernameField", "passwordField"] as const) if (entry[name]) fields[name] = entry[name];
    for (const name of TIMES) {
      const time = readTime(entry[name], entry.inMilliseconds);
      if (Number.isNaN(time)) {
        this.warn("Dates that are not in seconds, milliseconds or ISO 8601 give way to the time of the import", row);
      } else if (time !== undefined) fields[name] = time;
    }
    const uses = typeof entry.timesUsed === "string" ? parseInt(entry.timesUsed) : entry.timesUsed;
    if (Number.isSafeInteger(uses) && (uses as number) >= 0) fields.timesUsed = uses;
    const history = entry.history?.length ? this.#readHistory(row, entry.history) : undefined;
    if (history) fields.history = history;
    // A merge dates a password by its history too, so nothing there may be later than the password's own date.
    const changed = fields.timePasswordChanged;
    if (history && typeof changed === "number") {
      for (const earlier of history) earlier.replacedAt = Math.min(earlier.replacedAt, changed);
    }
    // Where the source does not date the password, take the earliest that it can be: an old one must not pass for new.
    const earliest = history?.[0]?.replacedAt || fields.timeCreated;
    if (earliest && !holdsValue(entry.timePasswordChanged)) fields.timePasswordChanged = earliest;
    return fields;
  }

  #readSecret(value: unknown): unknown {
    if (!this.#options.decodeHtml || typeof value !== "string") return value;
    return unescapeHtml(value);
  }

  #readHistory(row: number, given: Required<Entry>["history"]): HistoryEntry[] {
    const history = given
      .map(({ password, replacedAt }) => ({ password, replacedAt: readTime(replacedAt) || 0 }))
      .sort((a, b) => b.replacedAt - a.replacedAt)
      .slice(0, MAX_HISTORY)
      .flatMap((earlier) => {
        try {
          return checkHistory([earlier]);
        } catch {
          return [];
        }
      });
    if (history.length < given.length) {
      this.warn(`Earlier passwords that are not valid, or not among the latest ${MAX_HISTORY}, are not imported`, row);
    }
    return history;
  }
}

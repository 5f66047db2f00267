import { checkHistory, checkLogin } from "../logins/check.js";
import { LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { MAX_HISTORY, MAX_LOGINS } from "../logins/limits.js";
import { normalizeAction } from "../logins/origin.js";
import type { HistoryEntry } from "../logins/types.js";
import { DROPPED, type Entry } from "./entry.js";
import { MAX_SITES, NO_URL, readSite } from "./sites.js";
import { readTime } from "./times.js";
import type { ImportedLogin, ReadOptions, ReadResult, SkippedEntry } from "./types.js";

/** Bounds the memory that a file of tiny rows can take. */
const MAX_ENTRIES = 2 * MAX_LOGINS;
const MAX_URLS = 5 * MAX_ENTRIES;
const ROWS_NAMED = 10;
const TIMES = ["timeCreated", "timeLastUsed", "timePasswordChanged"] as const;
/** Stands in, during the check, for what the import will fill in. */
const UNSET = { id: "unset", timeCreated: 0, timeLastUsed: 0, timePasswordChanged: 0, timesUsed: 0 };
const HTML_ESCAPE = /&(amp|lt|gt);/g;
const UNESCAPED: Record<string, string> = { amp: "&", lt: "<", gt: ">" };

/** Passwords that may not be what their owner thinks. They are imported as they stand. */
const DOUBTS: [RegExp, string][] = [
  [
    HTML_ESCAPE,
    "Passwords with &amp;, &lt; or &gt; were kept as they are. Some LastPass exports write these for &, < and >; " +
      "if yours did, import with --decode-html (decodeHtml)",
  ],
  [/\{REF:\w@\w:/i, "Passwords that are KeePass references ({REF:…}) were kept as they are, not looked up"],
  [/^\s|\s$|[\r\n]/, "Passwords with a line break, or a space at either end, were kept as they are"],
];

function listRows(rows: number[]): string {
  const more = rows.length > ROWS_NAMED ? ` and ${rows.length - ROWS_NAMED} more` : "";
  return `${rows.length > 1 ? "rows" : "row"} ${rows.slice(0, ROWS_NAMED).join(", ")}${more}`;
}

/** Turns a source's entries into logins, and accounts for all that does not become one. */
export class Collector {
  /** Set if undecodable bytes became U+FFFD, so that a value with that character is not what was saved. */
  hasDamagedText = false;
  readonly #logins: ImportedLogin[] = [];
  readonly #rows: number[] = [];
  readonly #skipped: SkippedEntry[] = [];
  readonly #warnings = new Map<string, number[]>();
  readonly #ids = new Set<unknown>();
  readonly #options: ReadOptions;
  #urlsSeen = 0;

  constructor(options: ReadOptions = {}) {
    this.#options = options;
  }

  /** `message` has no full stop: the rows that it concerns are added to it. */
  warn(message: string, row?: number): void {
    const rows = this.#warnings.get(message) ?? [];
    if (row !== undefined && rows.at(-1) !== row) rows.push(row);
    this.#warnings.set(message, rows);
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
    const sites = entry.urls.map(readSite);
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

    if (problem)
      this.warn("App addresses and other URLs that name no site were left out of entries that have one", row);
    for (const [kind, present] of Object.entries(entry.dropped ?? {})) {
      if (present) this.warn(DROPPED[kind as keyof typeof DROPPED], row);
    }
    for (const [pattern, doubt] of DOUBTS) {
      if (pattern === HTML_ESCAPE && this.#options.decodeHtml) continue;
      if ((fields.password as string).search(pattern) >= 0) this.warn(doubt, row);
    }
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
    const warnings = [...this.#warnings].map(([text, rows]) => `${text}${rows.length ? ` (${listRows(rows)})` : ""}.`);
    return { format, logins: this.#logins, rows: this.#rows, skipped: this.#skipped, warnings };
  }

  #checkRoom(): void {
    if (this.#logins.length + this.#skipped.length < MAX_ENTRIES && this.#urlsSeen < MAX_URLS) return;
    const message = `The file has over ${MAX_ENTRIES} entries or ${MAX_URLS} URLs. Export it in parts.`;
    throw new LoginsError("limit", message, { field: "logins" });
  }

  #readFields(row: number, entry: Entry, origin: string): Fields {
    // An empty realm counts only where the source tells it from a missing one, by giving no action.
    const httpRealm = entry.httpRealm || (entry.formActionOrigin === null ? entry.httpRealm : null);
    const fields: Fields = {
      origin,
      formActionOrigin: entry.formActionOrigin || (httpRealm == null ? "" : null),
      httpRealm,
      username: this.#readSecret(entry.username ?? ""),
      password: this.#readSecret(entry.password),
    };
    const action = fields.formActionOrigin;
    if (typeof action === "string" && action !== origin && normalizeAction(action) === null) {
      fields.formActionOrigin = readSite(action).origin ?? "";
      if (!fields.formActionOrigin) this.warn("Form actions that are not URLs were read as any action", row);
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
    if (entry.history?.length) fields.history = this.#readHistory(row, entry.history);
    return fields;
  }

  #readSecret(value: unknown): unknown {
    if (!this.#options.decodeHtml || typeof value !== "string") return value;
    return value.replace(HTML_ESCAPE, (_, name: string) => UNESCAPED[name]!);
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
      this.warn(`Earlier passwords that are not valid, or not among the latest ${MAX_HISTORY}, were not imported`, row);
    }
    return history;
  }
}

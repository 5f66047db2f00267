import type { LoginsError } from "../../logins/errors.js";
import { HEADER_ROW } from "../header.js";
import { HEAD_ROW, JOURNAL_ROW } from "../row-names.js";
import type { RowChanges } from "../rows.js";
import { ERASED_HEADER, STAMP_ROW, storedToken, type Copy, type Stamp } from "./copy.js";
import { FORMAT_1, isBare, verify, wrap } from "./envelope.js";
import { inferredToken } from "./stamps.js";

/** Every start needs these, so they are read along with the stamp. */
const FIRST_ROWS = [STAMP_ROW, HEADER_ROW, HEAD_ROW, JOURNAL_ROW];

/** A copy, and what is known of it. */
export class Side {
  readonly copy: Copy;
  /** The write that it has got to. Undefined if it is empty. */
  stamp?: Stamp;
  /** Whether it has every write. */
  isCurrent = false;
  /** False once a row of it has been found missing, damaged or stale. */
  isWhole = true;
  /** Whether its erasing was cut off, so that the vault is in the other copy. */
  isHalfErased = false;
  /** Why it could not be used at the last try. */
  failure?: LoginsError;
  readonly #firstNames: string[];
  #storedToken?: string;
  #firstRows?: unknown[];
  /** The names of its rows, once they have been listed. Chromium reads every row to list them. */
  #names?: Set<string>;

  /** `likelyRows` are read along with the stamp too. */
  constructor(copy: Copy, likelyRows: string[] = []) {
    this.copy = copy;
    this.#firstNames = [...FIRST_ROWS, ...likelyRows];
  }

  get isSound(): boolean {
    return this.isCurrent && this.isWhole;
  }

  /** False if its stamp had to be worked out from its rows. */
  get isStamped(): boolean {
    return this.#storedToken === this.stamp?.token;
  }

  /** Reads its stamp afresh. It rejects only if a newer release wrote the copy. */
  async inspect(): Promise<void> {
    this.#names = undefined;
    try {
      const rows = await this.copy.read(this.#firstNames);
      const [stored, header] = rows;
      this.stamp = ((await verify(STAMP_ROW, stored))?.row as Stamp | undefined) ?? (await this.#inferStamp(header));
      this.#storedToken = storedToken(stored);
      this.isHalfErased = header === ERASED_HEADER;
      this.#firstRows = rows;
      this.failure = undefined;
    } catch (error) {
      this.fail(error);
      if (this.failure?.code === "unsupported") throw error;
    }
  }

  /** Undefined if the copy has failed, now or before. */
  async read(names: string[]): Promise<unknown[] | undefined> {
    if (this.failure) return undefined;
    const first = this.#firstRows;
    if (first && names.every((name) => this.#firstNames.includes(name))) {
      return names.map((name) => first[this.#firstNames.indexOf(name)]);
    }
    return this.copy.read(names).catch((error) => this.fail(error));
  }

  async keys(): Promise<string[]> {
    if (this.failure) return [];
    return this.#listRows().catch((error) => this.fail(error) ?? []);
  }

  /** Writes envelopes and their stamp, on top of the stamp that was last seen here. */
  async write(envelopes: RowChanges, stamp: Stamp, { replaceAll = false } = {}): Promise<boolean> {
    const changes = new Map(envelopes).set(STAMP_ROW, await wrap(STAMP_ROW, stamp, stamp));
    this.#firstRows = undefined;
    try {
      this.isCurrent = await this.copy.write(changes, { over: this.#storedToken, replaceAll });
    } catch (error) {
      this.fail(error);
    }
    if (!this.isCurrent || replaceAll) this.#names = undefined;
    if (!this.isCurrent) return false;
    for (const [name, envelope] of envelopes) {
      if (envelope) this.#names?.add(name);
      else this.#names?.delete(name);
    }
    this.stamp = stamp;
    this.#storedToken = stamp.token;
    this.failure = undefined;
    this.isWhole ||= replaceAll;
    return true;
  }

  async erase(): Promise<boolean> {
    this.isCurrent = false;
    this.#firstRows = this.#names = undefined;
    try {
      await this.copy.erase();
    } catch (error) {
      this.fail(error);
      return false;
    }
    this.stamp = this.#storedToken = this.failure = undefined;
    return true;
  }

  fail(error: unknown): undefined {
    this.failure = error as LoginsError;
    this.isCurrent = false;
    this.#firstRows = undefined;
  }

  async #listRows(): Promise<string[]> {
    this.#names ??= new Set(await this.copy.keys());
    return [...this.#names].filter((name) => name !== STAMP_ROW);
  }

  /** For a vault of format 1, and for a copy whose stamp is damaged. */
  async #inferStamp(header: unknown): Promise<Stamp | undefined> {
    const names = await this.#listRows();
    if (!names.length) return undefined;
    let newest = { generation: FORMAT_1 + (isBare(header) ? (header as { id: string }).id : ""), revision: 0 };
    for (const [index, stored] of (await this.copy.read(names)).entries()) {
      const envelope = await verify(names[index]!, stored);
      if (envelope && envelope.revision >= newest.revision) newest = envelope;
    }
    const { generation, revision } = newest;
    const adopted = generation.startsWith(FORMAT_1) ? generation : undefined;
    return { generation, revision, token: inferredToken(newest), latest: {}, adopted };
  }
}

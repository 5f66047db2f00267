import { isSecret } from "../logins/reserved.js";
import type { Bytes } from "../vault/cipher.js";
import { byText } from "./bytes.js";
import { quotaFor } from "./items.js";
import { encodeParcel } from "./parcel.js";
import { newestFirst } from "./reconcile.js";
import type { OpenParcel } from "./survey.js";
import { sameUse, sameVersion, type Version } from "./version.js";

const DAY = 86_400_000;
/** Older tombstones stay in the vaults, and are written only in answer to a device that still has the login. */
const RECENT_TOMBSTONES = 200;
/** How long a version that this device has no use for is left for the others. */
const SPARE_LIFETIME = 7 * DAY;
/** How long an empty parcel, which only shows that its writer roams, is left there. */
const EMPTY_LIFETIME = 90 * DAY;
const VERSIONS_PER_PARCEL = 50;
const SMALL_PARCEL_BYTES = 2_000;
const MAX_SMALL_PARCELS = 12;
/** The search for versions that still fit ends after this many that do not. */
const MAX_MISFITS = 10;

export interface PlanOptions {
  parcels: OpenParcel[];
  /** This device's versions. They cover those in `parcels`. */
  versions: Map<string, Version>;
  device: string;
  /** The salt of the key to write under. */
  salt: string;
  /** How much of the quota the parcels may take. */
  room: number;
  /** Whether a login's use is, alone, a reason to write it. */
  sendsUse: boolean;
  /** How long this device has seen a parcel there. */
  ageOf(parcelId: string): number;
}

/** What to change so that `storage.sync` holds each of this device's versions once. */
export interface Plan {
  add: Bytes[];
  remove: OpenParcel[];
  /** How many versions are new to `storage.sync`. */
  pushed: number;
  /** How many logins do not fit. */
  leftOut: number;
  /** The ids of those among them that `storage.sync` had a version of. */
  evicted: string[];
}

/** The versions in one parcel that are worth keeping. */
interface Holding {
  parcel: OpenParcel;
  keeps: Version[];
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function chunks(versions: Version[]): Version[][] {
  const count = Math.ceil(versions.length / VERSIONS_PER_PARCEL);
  return Array.from({ length: count }, (_, index) =>
    versions.slice(index * VERSIONS_PER_PARCEL, (index + 1) * VERSIONS_PER_PARCEL),
  );
}

function countLogins(versions: Version[]): number {
  return versions.filter(({ record }) => record).length;
}

/** Secrets, then logins from the oldest. */
function byImportance(a: Version, b: Version): number {
  const rank = ({ record }: Version): number => (record && isSecret(record) ? 0 : 1);
  const created = ({ record }: Version): number => record?.timeCreated ?? 0;
  return rank(a) - rank(b) || created(a) - created(b) || byText(a.id, b.id);
}

/**
 * Where a login has outgrown the room, its stored version stays. If that were taken out, the devices that still have it
 * would write it again, and this one would take it out again, for ever.
 */
export async function makePlan(options: PlanOptions): Promise<Plan> {
  const versions = new Map(options.versions);
  const stored = options.parcels.flatMap((parcel) => parcel.versions).filter(({ record }) => record);
  const storedById = new Map(stored.map((version) => [version.id, version]));
  const isUpdate = (own: Version): boolean =>
    !!own.record && storedById.has(own.id) && !sameVersion(own, storedById.get(own.id)!);

  let heldBack = 0;
  for (;;) {
    const plan = await new Planner({ ...options, versions }).plan();
    const updates = plan.evicted.length ? [...versions.values()].filter(isUpdate).sort(byImportance) : [];
    if (!updates.length) return { ...plan, leftOut: plan.leftOut + heldBack };
    const misfits = updates.filter(({ id }) => plan.evicted.includes(id));
    for (const { id } of misfits.length ? misfits : updates.slice(Math.floor(updates.length / 2))) {
      versions.set(id, storedById.get(id)!);
      heldBack++;
    }
  }
}

class Planner {
  readonly #options: PlanOptions;
  /** The logins of which `storage.sync` holds some version that is not a removal. */
  readonly #present = new Set<string>();
  /** The versions that should be there. */
  readonly #wanted = new Map<string, Version>();
  readonly #holdings: Holding[];
  /** The wanted versions that no parcel holds. */
  readonly #missing: Version[];

  constructor(options: PlanOptions) {
    this.#options = options;
    for (const { id, record } of options.parcels.flatMap(({ versions }) => versions)) {
      if (record) this.#present.add(id);
    }
    const all = [...options.versions.values()];
    const tombstones = all.filter((version) => version.record === null).sort(newestFirst);
    const recent = new Set<Version>(tombstones.slice(0, RECENT_TOMBSTONES));
    for (const version of all.sort(byImportance)) {
      if (version.record || recent.has(version) || this.#present.has(version.id)) this.#wanted.set(version.id, version);
    }
    this.#holdings = this.#findHoldings();
    const held = new Set(this.#holdings.flatMap(({ keeps }) => keeps.map(({ id }) => id)));
    this.#missing = [...this.#wanted.values()].filter(({ id }) => !held.has(id));
  }

  async plan(): Promise<Plan> {
    const whole = await this.#amend(this.#missing);
    if (whole) return whole;

    // What is there keeps its place, so that devices with too much do not push each other's logins out.
    const updates = this.#missing.filter(({ id }) => this.#present.has(id));
    const amended = await this.#amend(updates);
    const repacked = await this.#repack();
    return amended && amended.leftOut <= repacked.leftOut ? amended : repacked;
  }

  /** Gives each version to the first parcel that holds it. Every device finds the same order, so one copy stays. */
  #findHoldings(): Holding[] {
    const { parcels, versions, salt, sendsUse, ageOf } = this.#options;
    const rank = (parcel: OpenParcel): number => (parcel.salt === salt ? parcel.versions.length : -1);
    const held = new Set<string>();
    const isWorthKeeping = (version: Version, parcel: OpenParcel): boolean => {
      const own = versions.get(version.id);
      if (own && (held.has(version.id) || !sameVersion(own, version))) return false;
      if (own && sendsUse && !sameUse(own.record, version.record)) return false;
      return this.#wanted.has(version.id) || ageOf(parcel.id) < SPARE_LIFETIME;
    };
    return [...parcels]
      .sort((a, b) => rank(b) - rank(a) || byText(a.id, b.id))
      .map((parcel) => {
        const keeps = parcel.versions.filter((version) => isWorthKeeping(version, parcel));
        for (const { id } of keeps) held.add(id);
        return { parcel, keeps };
      });
  }

  #isSpent({ parcel, keeps }: Holding): boolean {
    const { salt, device, ageOf } = this.#options;
    if (parcel.salt !== salt || keeps.length < parcel.versions.length) return true;
    return !keeps.length && parcel.writer !== device && ageOf(parcel.id) > EMPTY_LIFETIME;
  }

  /** Adds `fresh`, and rewrites only the parcels that hold something replaced. Undefined if that does not fit. */
  async #amend(fresh: Version[]): Promise<Plan | undefined> {
    const { versions, room } = this.#options;
    const spent = new Set(this.#holdings.filter((holding) => this.#isSpent(holding)));
    const small = this.#holdings.filter(({ parcel, keeps }) => keeps.length && parcel.bytes < SMALL_PARCEL_BYTES);
    if (fresh.length && small.length > MAX_SMALL_PARCELS) {
      for (const holding of small) spent.add(holding);
    }
    const carried = [...spent].flatMap(({ keeps }) => keeps.map((version) => versions.get(version.id) ?? version));
    const staying = this.#holdings.filter((holding) => !spent.has(holding));

    // New versions share one parcel, so that they arrive together or not at all.
    const groups = [fresh, ...chunks(carried.sort(byImportance))].filter((group) => group.length);
    // Something must be there, to show a new device that there is a passphrase.
    if (!groups.length && !staying.length) groups.push([]);
    const add = await Promise.all(groups.map((group) => this.#encode(group)));
    const bytes = sum(staying.map(({ parcel }) => parcel.bytes)) + sum(add.map(({ length }) => quotaFor(length)));
    if (bytes > room) return undefined;
    const leftOut = countLogins(this.#missing) - countLogins(fresh);
    return { add, remove: [...spent].map(({ parcel }) => parcel), pushed: fresh.length, leftOut, evicted: [] };
  }

  /** Replaces every parcel with as many wanted versions as fit. */
  async #repack(): Promise<Plan> {
    const wanted = [...this.#wanted.values()];
    const absent = wanted.filter(({ id }) => !this.#present.has(id));
    const queue = chunks([
      ...wanted.filter(({ id }) => this.#present.has(id)),
      ...absent.filter(({ record }) => record),
      ...absent.filter(({ record }) => !record),
    ]);
    const add: Bytes[] = [];
    const placed = new Set<Version>();
    let { room } = this.#options;
    let misfits = 0;
    while (queue.length && misfits < MAX_MISFITS) {
      const group = queue.shift()!;
      const plain = await this.#encode(group);
      if (quotaFor(plain.length) <= room) {
        room -= quotaFor(plain.length);
        add.push(plain);
        for (const version of group) placed.add(version);
      } else if (group.length > 1) {
        const half = Math.ceil(group.length / 2);
        queue.unshift(group.slice(0, half), group.slice(half));
      } else {
        misfits++;
      }
    }
    const pushed = this.#missing.filter((version) => placed.has(version)).length;
    const leftOut = countLogins(wanted) - countLogins([...placed]);
    const evicted = wanted.filter((version) => this.#present.has(version.id) && !placed.has(version));
    return { add, remove: this.#options.parcels, pushed, leftOut, evicted: evicted.map(({ id }) => id) };
  }

  #encode(versions: Version[]): Promise<Bytes> {
    return encodeParcel({ writer: this.#options.device, versions });
  }
}

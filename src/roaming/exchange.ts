import { toErrorData, type ErrorData, type LoginsError } from "../logins/errors.js";
import { addonOrigin } from "../logins/origin.js";
import { bytesOf, type Snapshot } from "./area.js";
import { covers } from "./clock.js";
import type { Context } from "./context.js";
import * as errors from "./errors.js";
import { quotaOf, sealItems, type SaltedKey } from "./items.js";
import { foreignSalts, writingKey, type Keys } from "./keys.js";
import type { Sightings } from "./ledger.js";
import { learnKeys, sealEmpty } from "./membership.js";
import { fromRoamed, toRoamed } from "./own-origin.js";
import { makePlan } from "./plan.js";
import { reconcile, type Reconciled } from "./reconcile.js";
import type { Bundle, Survey } from "./survey.js";
import type { Version } from "./version.js";

const HOUR = 3_600_000;
const NOTICE_LIFETIME = HOUR;
/** After these, what cannot be read is removed. A device that is still there then writes it again. */
const PARTIAL_LIFETIME = 24 * HOUR;
const FOREIGN_LIFETIME = 30 * 24 * HOUR;
const REMEMBERED_PARCELS = 400;

export interface ExchangeOptions {
  /** Whether a login's use is, alone, a reason to write it. */
  sendsUse?: boolean;
  /** Whether the status has done its job of naming an earlier fault. */
  dropsNotice?: boolean;
}

/** A change to `storage.sync`. */
export interface Write {
  add: Record<string, unknown>;
  remove: string[];
  /** Whether the new items fit beside the ones that they replace. */
  fitsBeside: boolean;
}

/** The vault has merged `storage.sync`. This is what is left to do and to tell. */
export interface Outcome {
  pulled: number;
  pushed: number;
  write?: Write;
  /** Why not all of this device's changes can be written. */
  failure?: LoginsError;
  /** What the status should name otherwise. */
  warning?: ErrorData;
  /** Whether that is a fault which has been put right. */
  isNotice?: boolean;
}

interface Merged extends Reconciled {
  device: string;
  sightings: Sightings;
  /** The partial parcels that were whole once, and so will not be again. */
  broken: Bundle[];
}

function versionsById({ parcels }: Survey, ownOrigin: string): Map<string, Version[]> {
  const byId = new Map<string, Version[]>();
  for (const version of parcels.flatMap(({ versions }) => versions)) {
    byId.set(version.id, [...(byId.get(version.id) ?? []), fromRoamed(version, ownOrigin)]);
  }
  return byId;
}

/** A name is never used twice, so a parcel that went and is here again was put back. */
function hasOldCopy(survey: Survey, gone: string[], versions: Map<string, Version>): boolean {
  const isReplaced = ({ id, clock }: Version): boolean => !covers(clock, versions.get(id)?.clock ?? {});
  const stale = survey.parcels.filter((parcel) => parcel.versions.some(isReplaced));
  return [...stale, ...survey.outdated].some(({ id }) => gone.includes(id));
}

/** A partial parcel goes by another name among the sightings, so that a whole one is known to have been whole. */
function partialName({ id }: Bundle): string {
  return `${id}?`;
}

function updateSightings(before: Sightings, survey: Survey): Sightings {
  const whole = [...survey.parcels, ...survey.outdated, ...survey.foreign].map(({ id }) => id);
  const present: Sightings["present"] = {};
  for (const name of [...whole, ...survey.partial.map(partialName)]) {
    present[name] = Math.min(before.present[name] ?? Infinity, Date.now());
  }
  const went = Object.keys(before.present).filter((name) => !(name in present));
  const gone = [...before.gone.filter((name) => !(name in present)), ...went].slice(-REMEMBERED_PARCELS);
  return { ...before, present, gone };
}

function mergeIntoVault(context: Context, survey: Survey, { dropsNotice }: ExchangeOptions): Promise<Merged> {
  const { ticker, roams } = context;
  return context.inVault(async (ledger, tables) => {
    // The vault may have been reset since its keys were read.
    if (!ledger.get("keys")) throw errors.notRoamingError();
    const ownOrigin = tables.store.meta.ownOrigin ?? addonOrigin(context.addonId);
    const theirs = versionsById(survey, ownOrigin);
    const reconciled = await reconcile({ tables, ledger, ticker, roams, theirs });
    for (const [id, version] of reconciled.versions) reconciled.versions.set(id, toRoamed(version, ownOrigin));
    const before = ledger.get("sightings") ?? { present: {}, gone: [], notice: null };
    const sightings = updateSightings(before, survey);
    const at = Date.now();
    if (dropsNotice || Math.abs(at - (before.notice?.at ?? at)) > NOTICE_LIFETIME) sightings.notice = null;
    if (survey.garbage.length) {
      sightings.notice = { error: toErrorData(errors.garbageError()), at };
    } else if (hasOldCopy(survey, before.gone, reconciled.versions)) {
      sightings.notice = { error: toErrorData(errors.oldCopyError()), at };
    }
    ledger.set("sightings", sightings);
    const broken = survey.partial.filter(({ id }) => sightings.gone.includes(id));
    return { ...reconciled, device: ledger.get("device")!, sightings, broken };
  });
}

/** The keys of all that is of no use to any device. */
function findRubbish(survey: Survey, { broken }: Merged, ageOf: (name: string) => number): string[] {
  const { farewells } = survey;
  const bundles = [
    ...survey.outdated,
    ...survey.partial.filter((bundle) => broken.includes(bundle) || ageOf(partialName(bundle)) > PARTIAL_LIFETIME),
    ...survey.foreign.filter(({ id }) => ageOf(id) > FOREIGN_LIFETIME),
    ...farewells.filter((farewell) => farewell !== farewells.find(({ salt }) => salt === farewell.salt)),
  ];
  return [...survey.garbage, ...bundles.flatMap(({ names }) => names)];
}

/** A device that comes back with a replaced key must find its farewell, or it would go on writing under it. */
async function sealFarewells({ farewells }: Survey, keys: Keys, device: string): Promise<Record<string, unknown>> {
  const items = {};
  for (const key of keys.ended) {
    const isThere = farewells.some(({ salt }) => salt === key.salt);
    if (!isThere) Object.assign(items, await sealEmpty(key, { device, isFarewell: true }));
  }
  return items;
}

function warningOf(snapshot: Snapshot, keys: Keys, rubbish: string[]): LoginsError | undefined {
  if (snapshot.newer.length) return errors.newerReleaseError();
  const staying = snapshot.items.filter(({ name }) => !rubbish.includes(name));
  return foreignSalts(staying, keys).length ? errors.otherPassphraseError() : undefined;
}

async function prepareWrite(
  { snapshot, survey, keys, key }: { snapshot: Snapshot; survey: Survey; keys: Keys; key: SaltedKey },
  merged: Merged,
  { sendsUse = false }: ExchangeOptions,
): Promise<Outcome> {
  const { versions, device, sightings, unversioned, pulled } = merged;
  const { parcels } = survey;
  const { budget } = snapshot;
  const ageOf = (name: string): number => Date.now() - sightings.present[name]!;
  const rubbish = findRubbish(survey, merged, ageOf);
  const add = await sealFarewells(survey, keys, device);
  const negotiable = [...rubbish, ...parcels.flatMap(({ names }) => names)];
  const room = budget - quotaOf(add) - (bytesOf(snapshot) - bytesOf(snapshot, negotiable));

  const plan = await makePlan({ parcels, versions, device, salt: key.salt, room, sendsUse, ageOf });
  for (const plain of plan.add) Object.assign(add, await sealItems(plain, key));
  const remove = [...rubbish, ...plan.remove.flatMap(({ names }) => names)];

  const outcome: Outcome = { pulled, pushed: plan.pushed };
  if (remove.length || Object.keys(add).length) {
    outcome.write = { add, remove, fitsBeside: bytesOf(snapshot) + quotaOf(add) <= budget };
  }
  const leftOut = plan.leftOut + unversioned;
  if (leftOut) {
    const total = [...versions.values()].filter(({ record }) => record).length + unversioned;
    outcome.failure = errors.quotaError({ total, leftOut, budget });
  }
  const warning = warningOf(snapshot, keys, rubbish);
  outcome.warning = warning ? toErrorData(warning) : sightings.notice?.error;
  outcome.isNotice = !warning;
  return outcome;
}

/** Merges a snapshot into the vault, and works out what to write. Undefined if roaming is off. */
export async function exchange(
  context: Context,
  snapshot: Snapshot,
  options: ExchangeOptions = {},
): Promise<Outcome | undefined> {
  const learned = await learnKeys(context, snapshot);
  if (!learned) return undefined;
  const key = writingKey(learned.keys);
  if (!key) return { pulled: 0, pushed: 0, failure: errors.replacedPassphraseError() };
  const merged = await mergeIntoVault(context, learned.survey, options);
  return prepareWrite({ ...learned, snapshot, key }, merged, options);
}

/** Either half may be cut off: the vault has all of it, and the next exchange writes what is missing. */
export async function carryOut({ area }: Context, { add, remove, fitsBeside }: Write): Promise<void> {
  if (!fitsBeside) await area.remove(remove);
  await area.add(add);
  if (fitsBeside) await area.remove(remove);
}

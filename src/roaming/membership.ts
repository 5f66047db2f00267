import type { Snapshot } from "./area.js";
import { randomName } from "./bytes.js";
import type { Context } from "./context.js";
import { newerReleaseError, notRoamingError, replacedPassphraseError, wrongPassphraseError } from "./errors.js";
import { sealItems, type SaltedKey } from "./items.js";
import { deriveKey, endKeys, foreignSalts, opensAny, writingKey, type Keys } from "./keys.js";
import { encodeParcel } from "./parcel.js";
import { takeSurvey, type Survey } from "./survey.js";

const DAY = 86_400_000;
/** Anyone who can write to `storage.sync` can make up salts, and each costs a second or two. */
const MAX_UNASKED_DERIVATIONS_A_DAY = 6;
const MAX_DERIVATIONS_TO_JOIN = 5;
const REMEMBERED_SALTS = 32;

export function readKeys(context: Context): Promise<Keys | undefined> {
  return context.inVault((ledger) => ledger.get("keys"));
}

/** Refuses if the vault has been reset since its keys were read. */
function updateKeys(context: Context, keys: Keys): Promise<Keys> {
  return context.inVault((ledger) => {
    if (!ledger.get("keys")) throw notRoamingError();
    ledger.set("keys", keys);
    return keys;
  });
}

/** Moves this device to a passphrase. The keys that it had are ended, which tells their other holders to follow. */
function adoptKey(context: Context, seed: string, key: SaltedKey): Promise<void> {
  return context.inVault((ledger) => {
    const before = ledger.get("keys");
    ledger.set("keys", { seed, current: [key], ended: before ? endKeys(before).ended : [], tried: [] });
    ledger.set("device", ledger.get("device") ?? randomName(6));
  });
}

/** A parcel with no versions. */
export async function sealEmpty(
  key: SaltedKey,
  { device, isFarewell }: { device: string; isFarewell: boolean },
): Promise<Record<string, unknown>> {
  return sealItems(await encodeParcel({ writer: device, versions: [] }), key, { isFarewell });
}

/** Tries this device's passphrase on new salts, in case a device with the same one started at the same time. */
async function tryForeignSalts(context: Context, { items }: Snapshot, known: Keys): Promise<Keys> {
  let keys = known;
  for (const salt of foreignSalts(items, known)) {
    const today = keys.tried.filter(([, at]) => Math.abs(Date.now() - at) < DAY);
    if (today.length >= MAX_UNASKED_DERIVATIONS_A_DAY) break;
    if (keys.tried.some(([tried]) => tried === salt)) continue;
    const key = await deriveKey(context.kdf, keys.seed, salt);
    const current = (await opensAny(key, items)) ? [...keys.current, key] : keys.current;
    const tried: Keys["tried"] = [...keys.tried, [salt, Date.now()]];
    keys = await updateKeys(context, { ...keys, current, tried: tried.slice(-REMEMBERED_SALTS) });
  }
  return keys;
}

/** Brings the vault's keys up to date with a snapshot, and opens it with them. Undefined if roaming is off. */
export async function learnKeys(
  context: Context,
  snapshot: Snapshot,
): Promise<{ keys: Keys; survey: Survey } | undefined> {
  let keys = await readKeys(context);
  if (!keys) return undefined;
  const isEnded = (key: SaltedKey): Promise<boolean> =>
    opensAny(
      key,
      snapshot.items.filter(({ end }) => end),
    );
  const ended = await Promise.all(keys.current.map(isEnded));
  if (ended.includes(true)) keys = await updateKeys(context, endKeys(keys));
  // A passphrase that was replaced must open nothing new: someone else may know it.
  if (keys.current.length) keys = await tryForeignSalts(context, snapshot, keys);
  return { keys, survey: await takeSurvey(snapshot, keys) };
}

/** Takes up the key of the data that a passphrase opens, or a new key if there is no data. */
export async function join(context: Context, snapshot: Snapshot, seed: string): Promise<void> {
  const keys = await readKeys(context);
  const isRoaming = !!keys?.current.length;
  if (isRoaming && keys.seed === seed) {
    // The user has asked, so the salts that were passed over get another try.
    await updateKeys(context, { ...keys, tried: [] });
    return;
  }
  const salts = foreignSalts(snapshot.items, keys);
  for (const salt of salts.slice(0, MAX_DERIVATIONS_TO_JOIN)) {
    const key = await deriveKey(context.kdf, seed, salt);
    if (await opensAny(key, snapshot.items)) return adoptKey(context, seed, key);
  }
  if (isRoaming || salts.length) throw wrongPassphraseError();
  if (snapshot.newer.length) throw newerReleaseError();
  await startAnew(context, seed);
}

export async function startAnew(context: Context, seed: string): Promise<void> {
  await adoptKey(context, seed, await deriveKey(context.kdf, seed));
}

export async function changePassphrase(context: Context, seed: string): Promise<void> {
  const keys = await readKeys(context);
  if (!keys) throw notRoamingError();
  if (!keys.current.length) throw replacedPassphraseError();
  if (keys.seed !== seed) await startAnew(context, seed);
}

/**
 * The parcel that a device which has written nothing leaves when it joins. Without it, `storage.sync` would look unused
 * once the others had stopped, and a new device would start under a passphrase of its own.
 */
export async function sealPresence(context: Context, snapshot: Snapshot): Promise<Record<string, unknown>> {
  const { keys, device } = await context.inVault((ledger) => ({
    keys: ledger.get("keys"),
    device: ledger.get("device"),
  }));
  const key = keys && writingKey(keys);
  if (!key || !device) return {};
  const { parcels } = await takeSurvey(snapshot, keys);
  return parcels.some(({ writer }) => writer === device) ? {} : sealEmpty(key, { device, isFarewell: false });
}

/** Removes what this device wrote, and forgets the keys. The other devices write again whatever they then miss. */
export async function leave(context: Context, snapshot: Snapshot): Promise<void> {
  const { keys, device } = await context.inVault((ledger) => ({
    keys: ledger.get("keys"),
    device: ledger.get("device"),
  }));
  if (!keys) return;
  const { parcels, farewells, outdated } = await takeSurvey(snapshot, keys);
  const own = [...parcels, ...farewells].filter(({ writer }) => writer === device);
  await context.area.remove([...own, ...outdated].flatMap(({ names }) => names));
  await context.inVault((ledger) => {
    ledger.set("keys", undefined);
    ledger.set("sightings", undefined);
  });
}

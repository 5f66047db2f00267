import type { KeyringReason } from "../logins/errors.js";
import { Access } from "./access.js";
import { emptyRegistration, readRegistration, type Registration } from "./config.js";
import { asHostError } from "./errors.js";
import { collectionName } from "./keyring/collection-name.js";
import { KeyringConnection } from "./keyring/connection.js";
import { usesNativeKeyring } from "./keyring/key-store.js";
import { dataFolder } from "./paths.js";
import type { StoreOptions } from "./vault-store.js";

export type Finding = { ok: true; detail: string } | { ok: false; reason: KeyringReason; message: string };

/** A link is null if it was not reached, or if this system has none. */
export type Health = Record<"bus" | "keyring" | "store", Finding | null>;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

function describeStore(access: Access, { store }: Registration): Promise<string> {
  return access.read(async ({ log, mirror }) => {
    const detail = `${store}, ${log.exists ? counted(log.verify(), "login") : "nothing stored yet"}`;
    const survey = await mirror?.survey();
    const ignored = survey?.intake.unreadable.length;
    return ignored ? `${detail}; ${counted(ignored, "item")} ignored for making no valid login` : detail;
  });
}

/** Checks each link from the host to a vault's data, up to the first fault. It neither prompts, writes nor throws. */
export async function checkHealth(
  vault: string,
  { folder = dataFolder(), connection: shared }: Omit<StoreOptions, "prompt"> = {},
): Promise<Health> {
  const connection = shared ?? new KeyringConnection();
  const health: Health = { bus: null, keyring: null, store: null };
  let link: keyof Health = "store";
  const check = async (next: keyof Health, describe: () => Promise<string>): Promise<void> => {
    link = next;
    health[link] = { ok: true, detail: await describe() };
  };
  try {
    const registration = readRegistration(vault, folder) ?? emptyRegistration(vault);
    const access = new Access(registration, { folder, connection, prompt: false });
    if (!usesNativeKeyring()) await check("bus", () => connection.bus().then(() => "the session bus answers"));
    await check("keyring", async () => {
      const stored = await access.keys.find({ isFirstUse: registration.home === null });
      if (usesNativeKeyring()) return "the system's keyring answers";
      const session = (await connection.service()).isEncrypted ? "encrypted" : "unencrypted";
      const name = stored?.path ? collectionName(stored.path) : registration.collection;
      return `the ${name} collection is unlocked, over an ${session} session`;
    });
    await check("store", () => describeStore(access, registration));
  } catch (error) {
    const { reason = "hostFailed", message } = asHostError(error);
    health[link] = { ok: false, reason, message };
  } finally {
    if (!shared) connection.close();
  }
  return health;
}

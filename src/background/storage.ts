import type { LoginsError } from "../logins/errors.js";
import type { Copy } from "../vault/copies/copy.js";
import { IndexedDbCopy } from "../vault/copies/indexed-db.js";
import { CopyPair } from "../vault/copies/pair.js";
import { chromiumPlaces, firefoxPlaces } from "../vault/copies/places.js";
import type { Platform } from "../vault/keeper.js";
import type { Rows } from "../vault/rows.js";
import { storageSlot } from "./browser.js";
import { cacheSlot } from "./cache-slot.js";
import { vaultNote } from "./vault-note.js";

type Storage = Pick<Platform, "rows" | "note">;

/** Lets the call that woke the background go first. */
const CHECK_DELAY = 1000;

/** Storage that refuses everything, for a context where nothing may be kept. */
export function refusingStorage(error: LoginsError): Storage {
  const refuse = (): Promise<never> => Promise.reject(error);
  const reading = { read: refuse, readUnchecked: refuse, keys: refuse, check: refuse };
  return {
    rows: { copies: 0, ...reading, write: refuse, replace: refuse, destroy: refuse },
    note: { get: refuse, set: refuse },
  };
}

/** Opens the copies at once, which finds one that is stale or gone, and compares their rows once in a browser's run. */
function startUpkeep(api: typeof chrome, rows: Rows): void {
  async function checkOnce(): Promise<void> {
    const isChecked = storageSlot<true>(api, "session", "checked");
    if (await isChecked.get()) return;
    await rows.check();
    await isChecked.set(true);
  }
  // A call would meet the same failure, and report it.
  rows.read([]).catch(() => {});
  setTimeout(() => void checkOnce().catch(() => {}), CHECK_DELAY);
}

/** The vault's two copies in this profile, and the note that there is a vault. */
export function browserStorage(api: typeof chrome, listeners: { onLost(): void; onChange(): void }): Storage {
  const isChromium = api.runtime.getURL("").startsWith("chrome");
  const [main, spare] = isChromium ? chromiumPlaces((name) => storageSlot(api, "session", name)) : firefoxPlaces();
  // They start opening here, ahead of the note, whose first use of storage.local is slow.
  const copies: [Copy, Copy] = [new IndexedDbCopy(main), new IndexedDbCopy(spare)];
  const note = vaultNote(cacheSlot("vault"), storageSlot(api, "local", "vault"));
  const rows = new CopyPair({
    copies,
    floor: cacheSlot("floor"),
    hadVault: async () => (await note.get()) !== undefined,
    ...listeners,
  });
  startUpkeep(api, rows);
  return { rows, note };
}

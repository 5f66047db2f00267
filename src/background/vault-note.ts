import type { VaultNote } from "../vault/header.js";
import type { Slot } from "../vault/rows.js";

/** What the profile's own slot holds. `note` is absent while the profile has no vault. */
export interface ProfileRecord {
  note?: VaultNote;
}

/** Opening Cache Storage is slow, so the call that woke the background goes first, unless it needs the note. */
const OWN_DELAY = 50;

function isSame(a?: VaultNote, b?: VaultNote): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/**
 * The note that tells a lost vault from a first run, kept in two places. `own` belongs to this profile, and has the
 * last word. `local`, in `storage.local`, outlives the loss of all site data, but extensions clear that area and carry
 * it to other profiles. So it counts only as it was when the background started, and only if `own` is gone.
 */
export function vaultNote(own: Slot<ProfileRecord>, local: Slot<VaultNote>): Slot<VaultNote> {
  let inLocal: VaultNote | undefined;
  let inOwn: ProfileRecord | undefined;
  let hurry: () => void;
  const isDue = new Promise<void>((resolve) => {
    hurry = resolve;
    setTimeout(resolve, OWN_DELAY);
  });

  async function storeInOwn(note: VaultNote | undefined): Promise<void> {
    if (inOwn && isSame(inOwn.note, note)) return;
    await own.set({ note });
    inOwn = { note };
  }

  async function storeInLocal(note: VaultNote | undefined): Promise<void> {
    if (isSame(inLocal, note)) return;
    await local.set(note);
    inLocal = note;
  }

  async function store(note: VaultNote | undefined): Promise<void> {
    const writes = await Promise.allSettled([storeInOwn(note), storeInLocal(note)]);
    const [failure, second] = writes.filter((write) => write.status === "rejected");
    // One place is enough to keep a note. A note that must go is gone only if neither would give it.
    if (second || (failure && !isSame(current(), note))) throw failure!.reason;
  }

  function current(): VaultNote | undefined {
    return inOwn ? inOwn.note : inLocal;
  }

  async function load(): Promise<void> {
    const read = <Value>(slot: Slot<Value>): Promise<Value | undefined> => slot.get().catch(() => undefined);
    inLocal = await read(local);
    await isDue;
    inOwn = await read(own);
    await store(current()).catch(console.warn);
  }

  let queue: Promise<unknown> = load();
  return {
    get() {
      hurry();
      return queue.then(current);
    },
    set(note) {
      const stored = queue.then(() => store(note));
      queue = stored.catch(() => {});
      return stored;
    },
  };
}

import { errorName } from "./bus.js";
import { keePassXC, KEEPASSXC_NAME } from "./keepassxc.js";
import { kWallet, KWALLET_OBJECTS } from "./kwallet.js";
import type { Peer } from "./peer.js";

/** What the Secret Service standard leaves open, and the programs that offer it do differently. */
export interface Provider {
  name: string;
  /** A locked collection answers a search with nothing. */
  hidesLockedItems: boolean;
  /** A collection that is not listed may only be closed. */
  closesCollections: boolean;
  /** A label is the name of the item's storage: a slash makes a folder, and a new label damages the secret. */
  storesByLabel: boolean;
  /** Whether the prompt that unlocks these collections or items is sure to show nothing. */
  unlocksSilently(paths: string[]): Promise<boolean>;
  /** Puts a collection's changes on the disk, if the provider can be told to and has not done so. */
  flush(collection: string): Promise<void>;
  /** Waits until a write that was made at `writtenAt` is on the disk. Rejects if it is seen not to be. */
  waitUntilSaved(collection: string, writtenAt: number): Promise<void>;
}

const UNKNOWN: Provider = {
  name: "other",
  hidesLockedItems: true,
  closesCollections: false,
  storesByLabel: false,
  unlocksSilently: async () => false,
  flush: async () => {},
  waitUntilSaved: async () => {},
};

/** It syncs its file before it answers. */
const GNOME_KEYRING: Provider = { ...UNKNOWN, name: "gnome-keyring", hidesLockedItems: false };

/** Knows a provider by the other name that its connection has on the bus. */
export async function identifyProvider(peer: Peer): Promise<Provider> {
  const owns = async (name: string): Promise<boolean> => {
    try {
      const [owner] = await peer.bus.ask<[string]>("GetNameOwner", name);
      return owner === peer.name;
    } catch (error) {
      if (errorName(error)?.endsWith(".NameHasNoOwner")) return false;
      throw error;
    }
  };
  if (await owns("org.gnome.keyring")) return GNOME_KEYRING;
  if (await owns(KEEPASSXC_NAME)) return { ...UNKNOWN, ...keePassXC };
  for (const [name, path] of Object.entries(KWALLET_OBJECTS)) {
    if (await owns(name)) return kWallet(peer, path);
  }
  return UNKNOWN;
}

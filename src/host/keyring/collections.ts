import type { Home } from "../config.js";
import { collectionClosed } from "./errors.js";
import type { Attributes, Consent, Item, SecretService } from "./secret-service.js";

export interface Found {
  item: Item;
  collection: string;
}

export interface Search {
  attributes: Attributes;
  accepts(item: Item): boolean;
  /** A collection to try before the others. */
  first?: string;
  /** Whether to unlock the collections that hide their items, before giving up. */
  isThorough: boolean;
}

/** Looks through all of a service's collections. Its own search will not do: it passes over some that are locked. */
export class Collections {
  readonly service: SecretService;
  readonly #consent: Consent;

  constructor(service: SecretService, { prompt }: Consent) {
    this.service = service;
    this.#consent = { prompt };
  }

  /** Unlocks a collection only if the unlocked ones have no such item. */
  async find({ attributes, accepts, first, isThorough }: Search): Promise<Found | undefined> {
    const listed = await this.service.listCollections();
    const paths = [...listed.filter((path) => path === first), ...listed.filter((path) => path !== first)];
    const searchIn = async (collection: string): Promise<Found | undefined> => {
      const items = await this.service.search(attributes, { ...this.#consent, collection });
      // Sorted, so that every process picks the same one.
      const item = items.sort((a, b) => a.secret.compare(b.secret)).find(accepts);
      return item && { item, collection };
    };

    const locked: string[] = [];
    for (const path of paths) {
      if (await this.service.isLocked(path)) {
        locked.push(path);
        continue;
      }
      const found = await searchIn(path);
      if (found) return found;
    }
    for (const path of locked) {
      if (!(await this.#mayHold(path, attributes, { isThorough }))) continue;
      await this.service.open(path, this.#consent);
      const found = await searchIn(path);
      if (found) return found;
    }
  }

  async #mayHold(locked: string, attributes: Attributes, { isThorough }: { isThorough: boolean }): Promise<boolean> {
    if (this.service.provider.hidesLockedItems && isThorough) return true;
    return this.service.hasMatch(locked, attributes);
  }

  /** Unlocks each collection that may hold such items. */
  async openAll(attributes: Attributes, { isThorough }: { isThorough: boolean }): Promise<void> {
    for (const path of await this.service.listCollections()) {
      if (!(await this.service.isLocked(path))) continue;
      if (await this.#mayHold(path, attributes, { isThorough })) await this.service.open(path, this.#consent);
    }
  }

  /** The matching items of the collections that are unlocked. */
  async listUnlocked(attributes: Attributes): Promise<Found[]> {
    const found: Found[] = [];
    for (const collection of await this.service.listCollections()) {
      if (await this.service.isLocked(collection)) continue;
      const items = await this.service.search(attributes, { ...this.#consent, collection });
      found.push(...items.map((item) => ({ item, collection })));
    }
    return found;
  }

  /** Deletes items, and has that saved. */
  async delete(found: Found[]): Promise<void> {
    for (const { item } of found) await this.service.delete(item.path, this.#consent);
    for (const path of new Set(found.map(({ collection }) => collection))) await this.service.provider.flush(path);
  }

  /** Unlocks a collection that was noted earlier. False if it is not listed. */
  async openIfListed(path: string | undefined): Promise<boolean> {
    if (!path || !(await this.service.listCollections()).includes(path)) return false;
    await this.service.open(path, this.#consent);
    return true;
  }

  /** Throws if a noted collection may only be out of reach: it is closed, or another program is the service now. */
  async refuseIfAway(vault: string, home: Home, path: string | undefined): Promise<void> {
    if (!path) return;
    const { name, closesCollections } = this.service.provider;
    const isClosed = closesCollections && !(await this.service.listCollections()).includes(path);
    if (isClosed || name !== home.provider) throw collectionClosed(vault, path, home.provider);
  }
}

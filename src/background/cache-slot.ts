import { PREFIX } from "../protocol/page.js";
import { storageError } from "../vault/errors.js";
import type { Slot } from "../vault/rows.js";

const CACHE = "webext-logins";

/**
 * One small JSON value in Cache Storage. It outlives the loss of IndexedDB, content scripts cannot reach it, and
 * an extension that clears or copies its `storage.local` leaves it alone.
 */
export function cacheSlot<Value>(name: string): Slot<Value> {
  // A cache takes only web URLs as keys. Nothing is fetched.
  const key = `https://slots.invalid/${PREFIX}${name}`;
  return {
    async get() {
      try {
        const response = await caches.match(key, { cacheName: CACHE });
        return await response?.json();
      } catch (error) {
        throw storageError("Cache Storage", error);
      }
    },
    async set(value) {
      try {
        const cache = await caches.open(CACHE);
        if (value === undefined) await cache.delete(key);
        else await cache.put(key, new Response(JSON.stringify(value)));
      } catch (error) {
        throw storageError("Cache Storage", error);
      }
    },
  };
}

import { LoginsError } from "../logins/errors.js";
import type { MigrateOptions, StorageArea } from "./types.js";

type Namespace = { storage?: Record<MigrateOptions["from"], StorageArea> };

export function storageArea(name: MigrateOptions["from"]): StorageArea {
  const scope = globalThis as { browser?: Namespace; chrome?: Namespace };
  // Under Manifest V2, only `browser` gives promises.
  const area = (scope.browser?.storage ?? scope.chrome?.storage)?.[name];
  if (area) return area;
  throw new LoginsError("unsupported", `There is no storage.${name} here.`);
}

/** A content script's locks are its web page's, and a unit test has no other context, so neither takes one. */
export function withLock<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
  const isExtensionContext = globalThis.location?.protocol.includes("-extension:");
  return isExtensionContext ? navigator.locks.request(name, work) : work();
}

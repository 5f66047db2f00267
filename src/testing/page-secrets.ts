import type { Page } from "@playwright/test";
import type { Logins } from "../logins/api.js";
import { SECRETS } from "../secrets/connect.js";
import { createSecrets } from "../secrets/secrets.js";
import type { MigrateOptions, Secrets, StorageArea } from "../secrets/types.js";

/** What `storage.local` may hold in Chromium, the only browser that the fixtures drive. */
const LOCAL_QUOTA = 10_485_760;

type GetPage = () => Promise<Page>;
type AreaMethods = Record<string, (argument: unknown) => Promise<never>>;

interface StorageCall {
  area: MigrateOptions["from"];
  method: string;
  argument: unknown;
}

/** Runs in the page. Settles once the lock is held. */
function takeLock(name: string): Promise<{ release(): void }> {
  return new Promise((granted) => {
    void navigator.locks.request(name, () => new Promise<void>((release) => granted({ release })));
  });
}

/** Runs in the page. */
function callStorage({ area, method, argument }: StorageCall): Promise<never> {
  const methods = chrome.storage[area] as unknown as AreaMethods;
  return methods[method]!(argument);
}

async function withLockOf<Result>(page: Page, name: string, work: () => Promise<Result>): Promise<Result> {
  const lock = await page.evaluateHandle(takeLock, name);
  try {
    return await work();
  } finally {
    // A page that has closed has let go of it already.
    await lock.evaluate((held) => held.release()).catch(() => {});
  }
}

function storageAreaOf(getPage: GetPage, area: MigrateOptions["from"]): StorageArea {
  async function call(method: string, argument: unknown): Promise<never> {
    const page = await getPage();
    return page.evaluate(callStorage, { area, method, argument });
  }
  return {
    QUOTA_BYTES: LOCAL_QUOTA,
    get: (keys) => call("get", keys),
    set: (items) => call("set", items),
    remove: (keys) => call("remove", keys),
    getBytesInUse: (keys) => call("getBytesInUse", keys),
  };
}

/** Secrets for a test in Node, with the locks and storage of an extension's page, so that `update` takes its turn. */
export function secretsThroughPage(logins: Logins, getPage: GetPage, addonId: () => Promise<unknown>): Secrets {
  const secrets = createSecrets(logins, {
    withLock: async (name, work) => withLockOf(await getPage(), name, work),
    storageArea: (area) => storageAreaOf(getPage, area),
    addonId,
  });
  // So `connectSecrets(logins)` gives the same.
  Object.defineProperty(logins, SECRETS, { value: secrets });
  return secrets;
}

import type { Logins } from "webext-logins";
import { installLogins } from "webext-logins/background";
import type { InstallOptions } from "../../src/logins/options.js";
import { digest, entries, entryAt, type Dataset } from "../logins.js";
import { serve } from "./serve.js";
import { wipeExtensionStorage } from "./storage-tasks.js";
import { meanOfPasses, timed } from "./timing.js";

let logins: Logins;
let arrival: Promise<{ at: number; digest: string }>;

/** For the suites that have no rival in the browser: sync, memory and calls from a page. */
const tasks = {
  wipe: wipeExtensionStorage,

  async install(options: InstallOptions): Promise<void> {
    logins = installLogins(options);
    await (options.keyring ? logins.sync() : logins.count());
  },

  async import(dataset: Dataset): Promise<void> {
    await logins.import(entries(dataset));
  },

  async list(): Promise<string> {
    return digest(await logins.search());
  },

  async find(origins: string[]): Promise<number> {
    return meanOfPasses(origins, (origin) => logins.search({ origin }));
  },

  /** After a slow import the automatic sync comes first, and `sync()` waits for it. So `pushed` may be 0. */
  async importAndSync(dataset: Dataset): Promise<{ importMs: number; syncMs: number }> {
    const all = entries(dataset);
    const [importMs] = await timed(() => logins.import(all));
    const [syncMs] = await timed(() => logins.sync());
    const { pending } = (await logins.getStatus()).sync;
    if (pending) throw new Error(`The sync left ${pending} logins behind.`);
    return { importMs, syncMs };
  },

  async createAndSync(dataset: Dataset, index: number): Promise<{ syncMs: number; pushed: number }> {
    await logins.create(entryAt(dataset, index));
    const [syncMs, { pushed }] = await timed(() => logins.sync());
    return { syncMs, pushed };
  },

  /** Gives the time of day at which the call began. */
  async create(dataset: Dataset, index: number): Promise<number> {
    const at = Date.now();
    await logins.create(entryAt(dataset, index));
    return at;
  },

  async expectLogin(): Promise<void> {
    arrival = new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error("The login did not arrive.")), 20_000);
      logins.onCreated.addListener(function hear(login) {
        resolve({ at: Date.now(), digest: digest([login]) });
        logins.onCreated.removeListener(hear);
      });
    });
  },

  arrival: (): typeof arrival => arrival,

  async collectGarbage(): Promise<void> {
    globalThis.gc?.();
  },

  async openPage(): Promise<void> {
    await new Promise((resolve) => {
      onPageReady = resolve;
      void chrome.tabs.create({ url: "page.html" });
    });
  },
};

let onPageReady: ((value: unknown) => void) | undefined;

// The bare round trips that a call from a page is compared with.
const ANSWER = [entryAt({ size: 1 }, 0)];
chrome.runtime.onMessage.addListener((message, _sender, respond) => {
  if (message === "ready") onPageReady?.(true);
  respond(ANSWER);
});
chrome.runtime.onConnect.addListener((port) => {
  if (port.name === "bare") port.onMessage.addListener(() => port.postMessage(ANSWER));
});

export type VaultTasks = typeof tasks;
serve("background", tasks);

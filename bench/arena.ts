import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "../test/support/driver.js";
import { terminateBackground } from "../test/support/firefox-background.js";
import { waitFor } from "../test/support/wait.js";
import { buildExtension, type BuiltExtension, type Sources } from "./build.js";
import type { Place, TaskOutcome, TaskRequest } from "./extension/serve.js";
import { collectExtensionGarbage } from "./firefox-garbage.js";
import type { Browser } from "./names.js";
import { profiler } from "./profiler.js";

type Driver = Awaited<ReturnType<typeof launch>>;

/** By default Firefox rounds its clocks to a millisecond. */
export const PRECISE_CLOCKS = {
  "privacy.reduceTimerPrecision": false,
  "privacy.reduceTimerPrecision.unconditional": false,
};

const OUR_GUESTS = /^(ours|secrets|vault)/;
const UNTIMED_TASKS = ["ping", "wipe", "idOf", "openPage", "prepareImport", "count", "parts"];
/** Chromium keeps an origin's databases open for two seconds after their last use. */
const CHROMIUM_LINGER = 2300;

/** An object whose every method is `call` with that method's name. */
function remote<Tasks>(call: (task: string, args: unknown[]) => Promise<unknown>): Tasks {
  const get = (_: object, task: string): unknown =>
    task === "then" ? undefined : (...args: unknown[]) => call(task, args);
  return new Proxy({}, { get }) as Tasks;
}

/** One browser on a new profile. Each guest is an extension of its own, so none shares a script or storage. */
export interface Arena {
  driver: Driver;
  tasks<Tasks>(guest: string, place?: Place): Tasks;
  /** The next task starts a guest's background again. */
  stopBackgrounds(): Promise<void>;
  /** As `stopBackgrounds`, and waits until the browser has closed their databases, as it has after a real sleep. */
  goCold(): Promise<void>;
  /** Firefox runs all extensions in one process, where one's garbage would be collected on the next one's clock. */
  clearSharedGarbage(): Promise<void>;
}

export interface ArenaSettings {
  browser: Browser;
  guests: Record<string, Sources>;
}

export async function withScratch<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "webext-logins-bench-"));
  return use(folder).finally(() => rm(folder, { recursive: true, force: true, maxRetries: 5 }));
}

async function conduct(browser: Browser, driver: Driver, guests: Map<string, BuiltExtension>): Promise<Arena> {
  if (browser === "firefox") for (const { folder } of guests.values()) await driver.native.installExtension(folder);
  const conductor = await driver.openPage();
  const send = (id: string, request: TaskRequest): Promise<TaskOutcome> => chrome.runtime.sendMessage(id, request);
  async function call(guest: string, request: TaskRequest): Promise<unknown> {
    const { value, error } = await conductor.evaluate(send, guests.get(guest)!.id, request);
    if (error) throw new Error(error);
    return value;
  }
  async function profile(guest: string, request: TaskRequest): Promise<unknown> {
    await call(guest, { place: "background", task: "ping", args: [] });
    return profiler.record(driver.native, guests.get(guest)!.id, `${guest} ${request.task}`, () =>
      call(guest, request),
    );
  }
  const arena: Arena = {
    driver,
    tasks: (guest, place = "background") =>
      remote((task, args) => {
        const isProfiled = profiler.isOn && OUR_GUESTS.test(guest) && !UNTIMED_TASKS.includes(task);
        return (isProfiled ? profile : call)(guest, { place, task, args });
      }),
    async stopBackgrounds() {
      if (browser === "chromium") return driver.stopBackground();
      for (const { id } of guests.values()) await driver.privileged(terminateBackground, id);
      await arena.clearSharedGarbage();
    },
    async goCold() {
      await arena.stopBackgrounds();
      if (browser === "chromium") await sleep(CHROMIUM_LINGER);
    },
    async clearSharedGarbage() {
      if (browser === "firefox") await driver.privileged(collectExtensionGarbage, driver.extensionId);
    },
  };
  for (const guest of guests.keys()) await waitFor(`${guest} to start`, arena.tasks<{ ping(): unknown }>(guest).ping);
  return arena;
}

export function withArena(settings: ArenaSettings, use: (arena: Arena) => Promise<void>): Promise<void> {
  const { browser } = settings;
  return withScratch(async (scratch) => {
    const conductor = await buildExtension(browser, scratch, "conductor", { background: "" });
    const guests = new Map<string, BuiltExtension>();
    for (const [name, sources] of Object.entries(settings.guests)) {
      guests.set(name, await buildExtension(browser, scratch, name, sources));
    }
    const folders = [conductor, ...guests.values()].map(({ folder }) => folder).join();
    const loadAll = [`--disable-extensions-except=${folders}`, `--load-extension=${folders}`];
    const args = browser === "chromium" ? loadAll : [];
    const driver = await launch({ browser, extension: conductor.folder, args, prefs: PRECISE_CLOCKS });
    try {
      await use(await conduct(browser, driver, guests));
    } finally {
      await driver.dispose();
    }
  });
}

import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, onTestFinished } from "vitest";
import { startBus } from "../../../src/testing/keyring-bus.js";
import { until } from "../../host/support/host.js";

export const SERVICE = "org.freedesktop.secrets";
export const ROOT = "/org/freedesktop/secrets";
export const PASSWORD = "throwaway";

/** A throwaway home folder with a private bus. */
export async function startDesktop() {
  const home = mkdtempSync(join(tmpdir(), "desktop-"));
  const bus = await startBus(home);
  const env = {
    HOME: home,
    XDG_CONFIG_HOME: join(home, ".config"),
    XDG_CACHE_HOME: join(home, ".cache"),
    XDG_DATA_HOME: join(home, ".local", "share"),
    XDG_STATE_HOME: join(home, ".local", "state"),
    XDG_RUNTIME_DIR: home,
    DBUS_SESSION_BUS_ADDRESS: bus.address,
  };
  return {
    bus,
    env,
    childEnv: { ...env, TMPDIR: home, PATH: process.env.PATH, LC_ALL: "C.UTF-8" },
    async isLocked(collection) {
      const get = ["org.freedesktop.DBus.Properties.Get", "ss", "org.freedesktop.Secret.Collection", "Locked"];
      const [{ value }] = await bus.call(SERVICE, `${ROOT}/collection/${collection}`, ...get);
      return value;
    },
    /** Ends a keyring's process, and waits for the bus to notice. */
    async stopService(child, signal) {
      await end(child, signal);
      await until(async () => !(await bus.hasOwner(SERVICE)));
    },
    async close() {
      await bus.close();
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

export const isRunning = (child) => child?.exitCode === null && child.signalCode === null;

export async function end(child, signal) {
  if (isRunning(child) && child.kill(signal)) await once(child, "exit");
}

/** A keyring for this test alone. */
export async function own(starting) {
  const keyring = await starting;
  onTestFinished(keyring.close);
  return keyring;
}

/** One keyring for a group of tests, running and unlocked at the start of each. */
export function shared(start) {
  const keyring = {};
  beforeAll(async () => void Object.assign(keyring, await start()));
  beforeEach(() => keyring.start());
  afterAll(() => keyring.close?.());
  return keyring;
}

import { createHash } from "node:crypto";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { readRoamingChoice } from "../../src/roaming/choice.js";
import { Engine } from "../../src/roaming/engine.js";
import { memorySlot } from "../../src/testing/memory-storage.js";
import { createReplica } from "../vault/replica.js";
import { createCloud, createStorage } from "./engines.js";

export const passphrase = "correct horse battery staple";

const quickDerive = async (password, salt) => createHash("sha256").update(password).update(salt).digest();
const NO_PACE = { delay: () => 0, noteWrite() {} };

/**
 * A profile in memory that has the roaming option. Unless `isTimed`, it exchanges only when a test tells it to.
 * Its key derivation is cheap, unless `derive` gives another.
 */
export function createDevice({ choice = {}, isTimed = false, derive = quickDerive, ...options } = {}) {
  const device = createReplica(options);
  const restartService = device.restart;
  const hint = memorySlot();
  Object.assign(device, { storage: createStorage(), derivations: 0, alarms: [] });
  const kdf = { derive: (...args) => (device.derivations++, derive(...args)) };

  device.restart = () => {
    restartService();
    const { service, storage } = device;
    const engine = new Engine({
      service,
      storage,
      kdf,
      hint,
      roams: readRoamingChoice(device.choice ?? choice),
      keepAwake: (work) => work,
      wakeIn: (delay) => device.alarms.push(delay),
      pace: isTimed ? undefined : NO_PACE,
    });
    if (!isTimed) engine.soon = () => {};
    storage.onChanged = () => engine.soon();
    service.roaming = engine;
    return engine.ready();
  };
  /** One exchange, as the background makes unasked. */
  device.wake = () => {
    device.service.roaming.afterStateChange();
    return device.service.roaming.ready();
  };
  device.status = async () => (await device.logins.getStatus()).roaming;
  device.passwords = async () => (await device.dump()).map(({ password }) => password).sort();
  void device.restart();
  return device;
}

/** Lets the devices and the cloud exchange until no device writes any more. All act at once, which is the worst case. */
export async function settle(cloud, devices) {
  const countWrites = () => devices.reduce((sum, { storage }) => sum + storage.log.length, 0);
  for (let round = 0; round < 15; round++) {
    const before = countWrites();
    for (const { storage } of [...devices, ...devices]) cloud.exchange(storage);
    for (const device of devices) await device.wake();
    if (countWrites() === before) return;
  }
  throw new Error("The devices go on writing.");
}

/** Devices that have joined each other, one after the other. */
export async function createGroup(count, { browser = "chromium", ...options } = {}) {
  const cloud = createCloud(browser);
  const devices = [];
  async function add(own = options) {
    const device = createDevice(own);
    cloud.exchange(device.storage);
    await device.logins.startRoaming({ passphrase });
    devices.push(device);
    await settle(cloud, devices);
    return device;
  }
  while (devices.length < count) await add();
  return { cloud, devices, add, settle: (some = devices) => settle(cloud, some) };
}

export const login = (name, password = `${name}-password`) => ({
  origin: `https://${name}.example`,
  formActionOrigin: "",
  username: `${name}-user`,
  password,
});

export const secret = (name, value) => ({ httpRealm: SECRET_REALM, username: name, password: JSON.stringify(value) });

import { randomBytes } from "node:crypto";
import { cpSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { explainLoadError } from "../../src/host/keyring/native-errors.js";
import { nativeKeys } from "../../src/host/keyring/native-keys.js";
import { temporaryFolder } from "../cli/user.js";

// Stand-ins for the Keychain and for a roaming profile, which cannot be had on Linux.
const system = vi.hoisted(() => ({}));
vi.mock("node:os", async (original) => ({ ...(await original()), hostname: () => system.computer }));
vi.mock("@napi-rs/keyring", () => ({
  AsyncEntry: class {
    constructor(_, account) {
      this.getSecret = async () => (system.failure ? Promise.reject(system.failure) : system.entries.get(account));
      this.setSecret = async (secret) => system.entries.set(account, secret);
      this.deleteCredential = async () => system.entries.delete(account);
    }
  },
}));

beforeEach(() => void Object.assign(system, { entries: new Map(), failure: undefined, computer: "desk" }));

function pretend(platform) {
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value: platform });
  onTestFinished(() => void Object.defineProperty(process, "platform", real));
}

const coded = (code, message) => Object.assign(new Error(message), { code });

test.each([
  ["darwin", "User canceled the operation.", "dismissed"],
  ["darwin", "The user name or passphrase you entered is not correct.", "dismissed"],
  ["darwin", "Der Vorgang wurde abgebrochen.", "dismissed"],
  ["darwin", "User interaction is not allowed.", "keyringLocked"],
  ["win32", "Windows error code 8", "noKeyring"],
])("on %s the failure '%s' is %s", async (platform, words, reason) => {
  pretend(platform);
  system.failure = coded("PlatformFailure", `Platform failure: ${words}`);
  const error = await nativeKeys("notes")
    .find()
    .catch((failure) => failure);
  expect(error.reason).toBe(reason);
  expect(error.message).not.toContain(words);
});

describe("an addon that does not load", () => {
  /** What the real library throws, with no binary or with this in the place of one. */
  function loadError(binary) {
    const folder = temporaryFolder();
    cpSync("node_modules/@napi-rs/keyring/index.js", join(folder, "index.cjs"));
    if (binary) writeFileSync(join(folder, `keyring.linux-${process.arch}-gnu.node`), binary);
    try {
      createRequire(import.meta.url)(join(folder, "index.cjs"));
    } catch (error) {
      return error;
    }
  }

  test("gives the system's words and the missing runtime, and no advice to install again", () => {
    const thrown = loadError("not a library");
    pretend("win32");
    const error = explainLoadError(thrown);
    expect(error.message).toMatch(/gnu\.node: file too short.*VCRUNTIME140\.dll/);
    expect(error.fix).toBeUndefined();
  });

  test("asks for the optional dependencies if it is not there", () => {
    expect(explainLoadError(loadError()).message).toMatch(/has no @napi-rs.*optional dependencies.*install$/);
  });
});

describe("with a Windows profile that roams", () => {
  beforeEach(() => pretend("win32"));

  function on(computer) {
    system.computer = computer;
    return nativeKeys("notes");
  }

  const holds = async (computer, key) => Boolean(await on(computer).find({ fits: (found) => found.equals(key) }));

  test("two computers that each made a key keep both when their credentials meet", async () => {
    const [deskKey, laptopKey] = [randomBytes(32), randomBytes(32)];
    await on("desk").add(deskKey);
    const fromDesk = system.entries;
    system.entries = new Map();
    await on("laptop").add(laptopKey);
    system.entries = new Map([...fromDesk, ...system.entries]);
    expect([await holds("desk", deskKey), await holds("laptop", laptopKey)]).toEqual([true, true]);

    await on("desk").purge(() => {});
    expect([...system.entries.keys()]).toEqual(["notes", "notes/laptop"]);
  });

  test("a key that two computers share outlasts a purge on one", async () => {
    const key = randomBytes(32);
    system.entries.set("notes", Buffer.from(key.toString("base64")));
    for (const computer of ["desk", "laptop"]) await on(computer).secure(await on(computer).find());
    await on("desk").purge(() => {});
    expect([await holds("desk", key), await holds("laptop", key)]).toEqual([false, true]);
  });
});

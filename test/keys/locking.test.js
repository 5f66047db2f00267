import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { outcome } from "../vault/replica.js";
import { createProfile, hostWith, quickKdf } from "./profile.js";

const MINUTE = 60_000;
const START = 1e12;
const LOCKED = { code: "locked" };
let clock;
let ticks;

/** Lets time pass, on the clock and on the one that cannot be set. */
function pass(milliseconds) {
  clock += milliseconds;
  ticks += milliseconds;
}

beforeEach(() => {
  [clock, ticks] = [START, 0];
  vi.spyOn(Date, "now").mockImplementation(() => clock);
  vi.spyOn(performance, "now").mockImplementation(() => ticks);
  vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

async function unlocked(mode, idle = { milliseconds: 10 * MINUTE, wakeAt() {} }) {
  const profile = createProfile({ idle, kdf: quickKdf, ...hostWith(["v"]) });
  await profile.logins.protect({ mode, password: "secret" });
  return profile;
}

describe.each(["password", "keyring"])("the idle lock of a %s vault", (mode) => {
  test.each([true, false])("locks when the clock is set back past the last use (restart: %s)", async (restart) => {
    const profile = await unlocked(mode);
    clock -= 60 * MINUTE;
    if (restart) profile.restart();
    expect(await outcome(profile.logins.count())).toEqual(LOCKED);
  });

  test("is on time when the clock is set back by less than has passed", async () => {
    const profile = await unlocked(mode);
    pass(9 * MINUTE);
    clock -= 8 * MINUTE;
    expect(await profile.state()).toBe("unlocked");
    pass(MINUTE);
    expect(await outcome(profile.logins.count())).toEqual(LOCKED);
  });

  test("counts the time that the machine slept, and ignores a small correction of the clock", async () => {
    const profile = await unlocked(mode);
    clock -= 500;
    expect(await profile.logins.count()).toBe(0);
    clock += 10 * MINUTE;
    expect(await outcome(profile.logins.count())).toEqual(LOCKED);
  });

  test("holds on a full disk, through restarts, until unlock()", async () => {
    const profile = await unlocked(mode);
    profile.isFull = true;
    pass(10 * MINUTE);
    for (let run = 0; run < 2; run++) {
      expect(await outcome(profile.logins.count())).toEqual(LOCKED);
      expect(await outcome(profile.logins.count())).toEqual(LOCKED);
      expect(await profile.state()).toBe("locked");
      profile.restart();
    }
    profile.isFull = false;
    expect(await outcome(profile.logins.count())).toEqual(LOCKED);
    profile.restartBrowser();
    expect(await outcome(profile.logins.count())).toEqual(LOCKED);
    await profile.logins.unlock({ password: "secret" });
    profile.restart();
    expect(await profile.logins.count()).toBe(0);
  });
});

describe("setAutoLock", () => {
  test("replaces the option at once, and outlives restarts and a new password, but not reset()", async () => {
    const wakeAt = vi.fn();
    const profile = await unlocked("password", { wakeAt });
    pass(60 * MINUTE);
    await profile.logins.setAutoLock(2);
    expect(wakeAt).toHaveBeenLastCalledWith(clock + 2 * MINUTE);
    await profile.logins.protect({ mode: "password", password: "new" });
    profile.restart();
    pass(2 * MINUTE - 1);
    expect(await profile.state()).toBe("unlocked");
    pass(1);
    expect(await profile.state()).toBe("locked");
    profile.restartBrowser();
    expect((await profile.logins.getSettings()).autoLockMinutes).toBe(2);
    await profile.logins.reset();
    expect((await profile.logins.getSettings()).autoLockMinutes).toBeNull();
  });

  test("counts from the call, even if the background restarts at once", async () => {
    const profile = await unlocked("password", { wakeAt() {} });
    pass(60 * MINUTE);
    await profile.logins.setAutoLock(2);
    profile.restart();
    expect(await profile.state()).toBe("unlocked");
  });

  test("turns the lock off with null, but not while the vault is locked", async () => {
    const profile = await unlocked("password");
    await profile.logins.lock();
    expect(await outcome(profile.logins.setAutoLock(null))).toEqual(LOCKED);
    await profile.logins.unlock({ password: "secret" });
    await profile.logins.setAutoLock(null);
    pass(1000 * MINUTE);
    profile.restart();
    expect(await profile.state()).toBe("unlocked");
  });

  test.each([0, -1, "5", undefined, 1e9, {}])("refuses %o", async (minutes) => {
    expect(await outcome(createProfile().logins.setAutoLock(minutes))).toEqual({ code: "invalid" });
  });

  test("names the alarms permission if it is missing", async () => {
    const { logins } = createProfile({ lacksAlarms: true });
    await expect(logins.setAutoLock(5)).rejects.toMatchObject({
      code: "permission",
      message: expect.stringContaining("alarms"),
    });
  });
});

describe("what is written into session storage from outside", () => {
  test.each([null, 7, "text", { keys: 7 }, { keys: [null, { iv: "!", data: 1 }] }, { keys: { id: "AAAA" } }])(
    "%j locks the vault, and the password still opens it",
    async (value) => {
      const profile = await unlocked("password");
      await profile.sessionSlot.set(value);
      profile.restart();
      expect(await profile.state()).toBe("locked");
      await profile.logins.unlock({ password: "secret" });
    },
  );

  test("an earlier value does not undo a lock, even after another unlock", async () => {
    const profile = await unlocked("password");
    const earlier = await profile.sessionSlot.get();
    for (const unlockAgain of [false, true]) {
      await profile.logins.lock();
      if (unlockAgain) await profile.logins.unlock({ password: "secret" });
      await profile.sessionSlot.set(earlier);
      profile.restart();
      expect(await profile.state()).toBe("locked");
    }
  });

  test("a time of use that is added does not put off the lock", async () => {
    const profile = await unlocked("password");
    pass(10 * MINUTE);
    await profile.sessionSlot.set({ ...(await profile.sessionSlot.get()), usedAt: clock });
    profile.restart();
    expect(await profile.state()).toBe("locked");
  });
});

test("a vault stays unlocked across a background restart when the session's ticket cannot be stored", async () => {
  const profile = createProfile({ kdf: quickKdf });
  profile.ticketSlot.set = () => Promise.reject(new Error("The disk is full."));
  await profile.logins.protect({ mode: "password", password: "secret" });
  profile.restart();
  expect(await profile.state()).toBe("unlocked");
});

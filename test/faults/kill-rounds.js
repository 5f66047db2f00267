/* global logins, untilCommit, rowsFor */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

const IMPORTED = 3000;

/** `untilCommit(work)` settles when the work's transaction is handed to the browser, which is the moment to aim at. */
export const KILLED_EXTENSION = {
  background: `
    globalThis.rowsFor = (username, length) =>
      Array.from({ length }, (_, n) => ({ origin: "https://s" + n + ".example", httpRealm: "", username, password: username + n }));
    globalThis.untilCommit = (work) => new Promise((resolve, reject) => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (value, key) {
        // The stamp is a write's last row.
        if (key === "stamp") resolve();
        return put.call(this, value, key);
      };
      (globalThis.working = work()).catch(reject);
    });`,
};

/** Kills a browser in the middle of writes, starts it again, and checks what its vault holds. */
export class KillRounds {
  #browser;
  #random;
  #round = 0;
  #password;
  /** Passwords by username and origin, of every write that was acknowledged or has been seen since. */
  #expected = new Map();

  constructor(browser, seed) {
    this.#browser = browser;
    this.#random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  }

  async fill() {
    await this.#browser.background.evaluate((count) => logins.import(rowsFor("kept", count)).then(() => {}), IMPORTED);
    this.#expected = await this.#read();
  }

  /** Gives what became of the write that was cut off. */
  async run(kind) {
    const name = `${kind}-${++this.#round}`;
    return `${kind}: ${await { creates: this.#creates, import: this.#import, protect: this.#protect }[kind].call(this, name)}`;
  }

  async #creates(username) {
    let next = 0;
    let isKilled = false;
    const before = this.#expected.size;
    const lane = async () => {
      while (!isKilled) {
        const login = { origin: `https://s${next++}.example`, httpRealm: "", username, password: `${next}` };
        const isAcknowledged = await this.#browser.logins.create(login).then(Boolean, () => false);
        if (!isAcknowledged) return;
        this.#expected.set(username + login.origin, login.password);
      }
    };
    const lanes = Promise.all([lane(), lane(), lane(), lane()]);
    while (this.#expected.size === before) await sleep(5);
    await sleep(this.#random() * 100);
    await this.#browser.kill();
    isKilled = true;
    await lanes;
    const extra = await this.#restartAndCheck();
    assert.ok(extra.length <= 4 && extra.every((key) => key.startsWith(username)), "logins appeared that nobody wrote");
    return extra.length ? "acknowledged ones kept, and some not yet acknowledged" : "acknowledged ones kept";
  }

  async #import(username) {
    const isAcknowledged = await this.#killDuring(
      (username, count) => untilCommit(() => logins.import(rowsFor(username, count))),
      username,
      IMPORTED,
    );
    const { length } = await this.#restartAndCheck();
    assert.ok(length === IMPORTED || (length === 0 && !isAcknowledged), `${length} of the import's logins are there`);
    // Keeps the vault from growing, and puts removals to the same test in the next round.
    await this.#browser.background.evaluate(
      async (username) => logins.remove((await logins.search({ username })).map(({ id }) => id)),
      username,
    );
    for (const key of this.#expected.keys()) if (key.startsWith(username)) this.#expected.delete(key);
    return length ? "whole" : "absent";
  }

  async #protect(name) {
    const old = this.#password;
    const password = old && this.#random() < 0.5 ? undefined : name;
    const isAcknowledged = await this.#killDuring((options) => untilCommit(() => logins.protect(options)), {
      mode: password ? "password" : "device",
      password,
    });
    assert.deepEqual(await this.#restartAndCheck([password, old]), []);
    assert.ok(this.#password === password || !isAcknowledged, "an acknowledged change of mode was lost");
    return this.#password === password ? "new protection" : "old protection";
  }

  /** Says whether the work had been acknowledged by then. */
  async #killDuring(start, ...args) {
    const { background } = this.#browser;
    const moment = this.#random();
    const started = background.evaluate(start, ...args);
    let isAcknowledged = false;
    started
      .then(() => background.evaluate(() => globalThis.working.then(() => {})))
      .then(
        () => (isAcknowledged = true),
        () => {},
      );
    // A third of the kills fall on the way to the commit, and the rest just after it has begun.
    await (moment < 1 / 3
      ? Promise.race([started, sleep(moment * 300)])
      : started.then(() => sleep((moment - 1 / 3) ** 2 * 100)));
    await this.#browser.kill();
    return isAcknowledged;
  }

  /** Opens the vault under one of these passwords, where undefined is device mode. Gives the logins not expected. */
  async #restartAndCheck(passwords = [this.#password]) {
    await this.#browser.start();
    const api = this.#browser.logins;
    const { protection } = await api.getStatus();
    const opening = [];
    for (const password of passwords.filter((password) => !!password === (protection === "password"))) {
      if (!opening.length) await api.unlock({ password }).then(() => opening.push(password), wrongPasswordOnly);
    }
    assert.equal(opening.length, 1, "the vault opens under neither the old nor the new protection");
    this.#password = opening[0];

    const found = await this.#read();
    for (const [key, password] of this.#expected) assert.equal(found.get(key), password, `${key} was lost`);
    const extra = [...found.keys()].filter((key) => !this.#expected.has(key));
    this.#expected = found;
    return extra;
  }

  async #read() {
    const read = async () => (await logins.search()).map((login) => [login.username + login.origin, login.password]);
    return new Map(await this.#browser.background.evaluate(read));
  }
}

function wrongPasswordOnly(error) {
  if (error.code !== "wrongPassword") throw error;
}

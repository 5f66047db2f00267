import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { backUpCopy, damageCopy } from "../faults/copy-files.js";
import { lifeExtension } from "./extension.js";
import { LOGIN_CALLS } from "./login-calls.js";
import { Model } from "./model.js";
import { VAULT_CALLS } from "./vault-calls.js";

const perform = (...call) => globalThis.perform(...call);

/** Starts the call, and settles before it has. Its outcome is then `globalThis.work`. */
function begin(...call) {
  globalThis.work = globalThis.perform(...call).then(
    () => true,
    () => false,
  );
}

function plan(model, step) {
  if (VAULT_CALLS[step.kind]) return VAULT_CALLS[step.kind](model, step);
  const planned = LOGIN_CALLS[step.kind](model, step);
  return model.isLocked && !Array.isArray(planned.code) ? { ...planned, code: "locked" } : planned;
}

/** One profile's life in a real browser, held against the model after every call and every restart. */
class Life {
  #browser;
  #model;
  #tally;
  #caller;
  #version = 0;
  #clockOffset = 0;
  #restorers = {};

  constructor(browser, settings, tally) {
    this.#browser = browser;
    this.#caller = browser.background;
    this.#model = new Model(settings);
    this.#tally = tally;
  }

  async take(step) {
    this.#count("steps");
    if (step.kind === "openPage") this.#caller = await this.#browser.openPage();
    else if (step.kind === "clock") await this.#jumpClock(step.offset);
    else if (["stopBackground", "kill", "restart"].includes(step.kind)) await this.#interrupt(step);
    else if (step.kind === "reset") await this.#reset();
    else await this.#call(step);
  }

  #count(name) {
    this.#tally[name] = (this.#tally[name] ?? 0) + 1;
  }

  async #call(step) {
    const model = this.#model;
    const { call, code, tolerated, effect, check } = plan(model, step);
    const { result, error } = await this.#caller.evaluate(perform, ...call).then(
      (result) => ({ result }),
      (error) => ({ error }),
    );
    if (error && [code].flat().includes(error.code ?? "none")) return;
    if (error && !(tolerated && error.code === tolerated)) throw error;
    assert.equal(code, undefined, `${call[0]} should have been refused with ${code}`);
    effect?.(model);
    check?.(result, model);
  }

  /** The host gives back what was synced, and `storage.sync` what roamed, so both are settled first. */
  async #reset() {
    const { sync, roaming } = this.#model.settings;
    if (sync || roaming) await this.#open();
    if (roaming) await this.#call({ kind: "stopRoaming" });
    if (sync) await this.#call({ kind: "sync" });
    const { logins, secrets } = this.#model;
    await this.#call({ kind: "reset" });
    if (!sync) return;
    await this.#open();
    await this.#call({ kind: "sync" });
    Object.assign(this.#model, { logins, secrets });
    await this.#compare([this.#model]);
  }

  async #open(model = this.#model) {
    this.#model = model;
    if (model.isUninitialized) await this.#call({ kind: "protect", mode: "password", text: { tag: 0 } });
    else if (model.isLocked) await this.#call({ kind: "unlock" });
  }

  async #jumpClock(offset) {
    this.#count("clock jumps");
    this.#clockOffset = offset;
    await this.#browser.background.evaluate((offset) => void (globalThis.clockOffset = offset), offset);
    // Only the idle lock may notice.
    if (this.#model.autoLock) this.#model.isLocked ||= (await this.#browser.logins.getStatus()).state === "locked";
  }

  /** Starts a call and cuts it off. Gives the models that may then be true, the latest first. */
  async #cutOff({ during, delay }, stop) {
    const before = this.#model;
    const isModelled = during && !(during.kind === "reset" && (before.settings.sync || before.settings.roaming));
    if (!isModelled) return stop().then(() => [before]);
    const { call, code, effect } = plan(before, during);
    const { background } = this.#browser;
    await background.evaluate(begin, ...call);
    let isAcknowledged = false;
    const answer = background.evaluate(() => globalThis.work).then((isDone) => (isAcknowledged = isDone));
    await Promise.race([sleep(delay), answer.catch(() => {})]);
    await stop();
    if (code) return [before];
    const after = before.copy();
    effect(after);
    if (!isAcknowledged) this.#count("calls cut off");
    return isAcknowledged ? [after] : [after, before];
  }

  async #interrupt(step) {
    const browser = this.#browser;
    const stop = {
      stopBackground: () => browser.stopBackground(),
      kill: () => browser.kill(),
      restart: () => browser.close(),
    };
    const candidates = await this.#cutOff(step, stop[step.kind]);
    this.#count({ stopBackground: "background stops", kill: "kills", restart: "clean restarts" }[step.kind]);
    if (step.kind !== "stopBackground") {
      // A `protect` that was cut off may have left one copy, and damage to that would be damage to both.
      const mayHaveOneCopy = step.during?.kind === "protect" && candidates.length > 1;
      await this.#startAgain(mayHaveOneCopy ? { ...step, damage: undefined } : step);
      for (const model of candidates) model.isLocked ||= model.mode === "password";
    }
    const hadJumped = this.#clockOffset !== 0;
    this.#clockOffset = 0;
    await this.#compare(candidates, { mayHaveLocked: hadJumped });
  }

  async #startAgain({ update, backUp, damage }) {
    const browser = this.#browser;
    if (damage) this.#damage(damage);
    else if (backUp) this.#restorers[backUp] = backUpCopy(browser, backUp, join(browser.profile, `../${backUp}`));
    if (update) this.#count("updates");
    await browser.start({ extension: lifeExtension(this.#model.settings, update ? ++this.#version : this.#version) });
    this.#caller = browser.background;
  }

  #damage({ copy, kind, where }) {
    const restore = this.#restorers[copy];
    if (kind === "stale" && restore) restore();
    else if (kind === "stale" || !damageCopy(this.#browser, copy, kind, where)) return;
    this.#count("damaged copies");
  }

  /** Reads everything from cold, and goes on with the first model that agrees. */
  async #compare(candidates, { mayHaveLocked = false } = {}) {
    const { state, protection, hasPassword } = await this.#browser.background.evaluate(perform, "getStatus");
    const failures = [];
    for (const model of candidates) {
      try {
        assert.deepEqual({ protection, hasPassword }, { protection: model.mode, hasPassword: !!model.password });
        if (model.autoLock && mayHaveLocked) model.isLocked ||= state === "locked";
        // Trying an earlier candidate may have unlocked the vault, but `state` is from before that.
        assert.equal(state, model.state);
        await this.#open(model);
        // A vault that is open, or opens through the keyring, has not shown which of two passwords it has.
        if (candidates.length > 1 && model.password) await this.#browser.logins.unlock({ password: model.password });
        model.seeAll(await this.#browser.background.evaluate(perform, "readAll"));
        await this.#call({ kind: "getSettings" });
        return await this.#call({ kind: "getStatus" });
      } catch (error) {
        failures.push(error);
      }
    }
    throw failures.length > 1 ? new Error(failures.map(({ message }) => message).join("\nor else: ")) : failures[0];
  }
}

/** Runs a life, and ends it with a comparison from cold. A failure has `stepsTaken`. `tally` counts what was done. */
export async function live({ settings, steps }, { launch, keyring, tally = {} }) {
  const browser = await launch({ keyring, extension: lifeExtension(settings, 0) });
  const life = new Life(browser, settings, tally);
  let stepsTaken = 0;
  try {
    for (const step of [...steps, { kind: "stopBackground" }]) {
      stepsTaken++;
      await life.take(step);
    }
  } catch (error) {
    throw Object.assign(error, { stepsTaken });
  } finally {
    await browser.dispose();
  }
  return tally;
}

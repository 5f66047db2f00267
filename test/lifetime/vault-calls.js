// As login-calls.js, for the calls on the vault itself. Each says for itself what a locked vault answers.
import assert from "node:assert/strict";
import { Model } from "./model.js";

const ifLocked = (model) => (model.isLocked ? "locked" : undefined);
const bytesFor = (label) => Buffer.alloc(32, label).toString("base64");
const roamingFault = (model) => (model.settings.roaming ? ifLocked(model) : "unsupported");
/** A new passphrase would be one more thing to model, and each costs a run of Argon2id. */
const PASSPHRASE = { passphrase: "one passphrase for life" };

export const VAULT_CALLS = {
  protect(model, { mode, text, flag }) {
    const password = mode === "password" || (mode === "keyring" && flag) ? `password ${text.tag}` : undefined;
    return {
      call: ["protect", { mode, password }],
      code: model.isUninitialized ? undefined : ifLocked(model),
      effect: (model) =>
        Object.assign(model, { mode, password, passkeys: new Map(), isLocked: false, isUninitialized: false }),
    };
  },
  lock: (model) => ({
    call: ["lock"],
    code: model.mode === "device" ? "unsupported" : undefined,
    effect: (model) => (model.isLocked = true),
  }),
  unlock(model, { flag }) {
    const [[id, secret] = []] = model.passkeys;
    const usual = model.mode === "password" || flag ? { password: model.password } : {};
    return {
      call: ["unlock", id && flag ? { passkey: { id, secret } } : usual],
      code: model.isUninitialized ? ["locked", "invalid"] : undefined,
      effect: (model) => (model.isLocked = false),
    };
  },
  wrongPassword: (model) => ({
    call: ["unlock", { password: "never set" }],
    code: model.password ? "wrongPassword" : model.isUninitialized ? ["locked", "invalid"] : "invalid",
  }),
  savePasskey(model, { text }) {
    const [id, secret] = [bytesFor(`id ${text.tag} `), bytesFor(`secret ${text.tag} `)];
    return {
      call: ["savePasskey", { id, rpId: null, salt: bytesFor("salt"), secret }],
      code: model.password ? ifLocked(model) : ["locked", "invalid", "unsupported"],
      effect: (model) => model.passkeys.set(id, secret),
    };
  },
  getPasskeys: (model) => ({
    call: ["getPasskeys"],
    check: (found) => assert.equal(found.length, model.passkeys.size),
  }),
  clearPasskeys: (model) => ({
    call: ["clearPasskeys"],
    code: ifLocked(model),
    effect: (model) => model.passkeys.clear(),
  }),
  setAutoLock: (model, { flag }) => ({
    call: ["setAutoLock", flag ? 600 : null],
    code: ifLocked(model),
    effect: (model) => (model.autoLock = flag ? 600 : null),
  }),
  getSettings: (model) => ({
    call: ["getSettings"],
    check: ({ autoLockMinutes }) => assert.equal(autoLockMinutes, model.autoLock),
  }),
  getStatus: (model) => ({
    call: ["getStatus"],
    check({ state, protection, hasPassword, passkeys, damaged, copies }) {
      const keys = { protection: model.mode, hasPassword: !!model.password, passkeys: model.passkeys.size };
      const found = { state, protection, hasPassword, passkeys, damaged, copies };
      assert.deepEqual(found, { state: model.state, ...keys, damaged: false, copies: 2 });
    },
  }),
  sync: (model) => ({
    call: ["sync"],
    code: model.settings.sync || model.settings.roaming ? ifLocked(model) : "unsupported",
    // Long tokens do not all fit in `storage.sync`.
    tolerated: model.isRoaming ? "limit" : undefined,
  }),
  reset: () => ({ call: ["reset"], effect: (model) => Object.assign(model, new Model(model.settings)) }),
  startRoaming: (model) => ({
    call: ["startRoaming", PASSPHRASE],
    code: roamingFault(model),
    tolerated: "limit",
    effect: (model) => (model.isRoaming = true),
  }),
  stopRoaming: (model) => ({
    call: ["stopRoaming"],
    code: roamingFault(model),
    effect: (model) => (model.isRoaming = false),
  }),
  changeRoamingPassphrase: (model) => ({
    call: ["changeRoamingPassphrase", PASSPHRASE],
    code: roamingFault(model) ?? (model.isRoaming ? undefined : ["invalid", "unsupported"]),
    tolerated: "limit",
  }),
};

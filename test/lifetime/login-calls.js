// Each function plans one call on the logins: `call`, the `code` that it must be refused with if any, its `effect` on
// the model, and a `check` of its result.
import assert from "node:assert/strict";
import { brief, expand, keyAt, nameOf, passwordFault, SECRET_REALM } from "./model.js";

const entryAt = (model, index) => model.logins.get(nameOf(keyAt(index)));
const idAt = (model, index) => entryAt(model, index)?.id ?? "no such id";
const missingAt = (model, index) => (entryAt(model, index) ? undefined : "notFound");
const fullAt = (model, index) => (entryAt(model, index) || model.hasRoomFor(1) ? undefined : "limit");
const seeLogin = (login, model) => model.see(login);
const equals = (expected) => (result) => assert.deepEqual(result, expected);
const secretName = ({ key }) => `name ${key % 5}`;
const isLogin = ({ httpRealm }) => httpRealm !== SECRET_REALM;

function secretWrite(method, step) {
  const value = step.flag ? expand(step.text) : { token: expand(step.text), expires: step.other };
  const json = JSON.stringify(value);
  return {
    call: [method, secretName(step), value],
    // A value that is too long is refused before the vault is asked.
    code: json.length > 65_536 ? ["limit", "locked"] : undefined,
    effect: (model) => model.secrets.set(secretName(step), brief(json)),
  };
}

export const LOGIN_CALLS = {
  create(model, { key, text, flag }) {
    const login = { ...keyAt(key), password: expand(text), ...(flag && { id: `chosen-${text.tag}` }) };
    return {
      call: ["create", login],
      code: passwordFault(login.password) ?? (entryAt(model, key) ? "duplicate" : fullAt(model, key)),
      effect: (model) => model.put(login, login.password, login.id),
      check: seeLogin,
    };
  },
  store(model, { key, text }) {
    const login = { ...keyAt(key), password: expand(text) };
    return {
      call: ["store", login],
      code: passwordFault(login.password) ?? fullAt(model, key),
      effect: (model) => model.put(login, login.password),
      check: seeLogin,
    };
  },
  update: (model, { key, text }) => ({
    call: ["update", idAt(model, key), { password: expand(text) }],
    code: missingAt(model, key) ?? passwordFault(expand(text)),
    effect: (model) => model.put(keyAt(key), expand(text)),
    check: seeLogin,
  }),
  move: (model, { key, other }) => ({
    call: ["update", idAt(model, key), { httpRealm: null, formActionOrigin: null, ...keyAt(other) }],
    code: missingAt(model, key) ?? (key !== other && entryAt(model, other) ? "duplicate" : undefined),
    effect(model) {
      const entry = entryAt(model, key);
      model.logins.delete(nameOf(keyAt(key)));
      model.logins.set(nameOf(keyAt(other)), entry);
    },
    check: seeLogin,
  }),
  touch: (model, { key }) => ({
    call: ["touch", idAt(model, key)],
    code: missingAt(model, key),
    effect: (model) => model.change(keyAt(key), { timesUsed: entryAt(model, key).timesUsed + 1 }),
    check: seeLogin,
  }),
  remove: (model, { key }) => ({
    call: ["remove", idAt(model, key)],
    code: missingAt(model, key),
    effect: (model) => model.logins.delete(nameOf(keyAt(key))),
  }),
  removeMany(model, { key }) {
    const doomed = [...model.logins].filter((_, index) => (index + key) % 3 > 0);
    return {
      call: ["remove", doomed.map(([, { id }]) => id)],
      effect: (model) => doomed.forEach(([name]) => model.logins.delete(name)),
    };
  },
  removeAll: () => ({ call: ["removeAll"], effect: (model) => (model.logins.clear(), model.secrets.clear()) }),
  import(model, { key, rows, text, flag }) {
    const logins = Array.from({ length: rows }, (_, index) => ({
      origin: `https://bulk${index}.example`,
      formActionOrigin: "",
      username: `batch ${key % 2}`,
      password: `${text.tag}-${index}`,
    }));
    const added = logins.filter((login) => !model.logins.has(nameOf(login)));
    return {
      call: ["import", logins, { onConflict: flag ? "replace" : "skip" }],
      code: model.hasRoomFor(added.length) ? undefined : "limit",
      effect: (model) => (flag ? logins : added).forEach((login) => model.put(login, login.password)),
      check(report, model) {
        assert.equal(report.rows.filter(({ result }) => result === "added").length, added.length);
        report.rows.forEach(({ id }, index) => model.change(logins[index], { id }));
      },
    };
  },
  /** Calls that are not awaited one by one, and so share a transaction. */
  burst(model, { key, text }) {
    const logins = [0, 5, 10, 15, 0].map((offset, index) => ({
      ...keyAt((key + offset) % 24),
      password: `${text.tag}-${index}`.padEnd(Math.min(text.length, 6000), text.filler),
    }));
    return {
      call: ["storeAll", logins],
      effect: (model) => logins.forEach((login) => model.put(login, login.password)),
      check: (stored, model) => stored.slice(1).forEach((login) => model.see(login)),
    };
  },
  get: (model, { key }) => ({
    call: ["get", idAt(model, key)],
    check: (login) => (entryAt(model, key) ? model.see(login) : assert.equal(login, null)),
  }),
  search: (model, { key }) => ({
    call: ["search", { origin: keyAt(key).origin }],
    check(found) {
      const expected = [...model.logins.keys()].filter((name) => name.startsWith(`${keyAt(key).origin} `));
      assert.deepEqual(found.filter(isLogin).map(nameOf).sort(), expected.sort());
      for (const login of found.filter(isLogin)) model.see(login);
    },
  }),
  count: (model) => ({ call: ["count"], check: equals(model.logins.size + model.secrets.size) }),
  getHistory: (model, { key }) => ({
    call: ["getHistory", idAt(model, key)],
    code: missingAt(model, key),
    check: (history) => equals(entryAt(model, key).history)(history.map(({ password }) => brief(password))),
  }),
  setSavingEnabled: (_, { key, flag }) => ({
    call: ["setSavingEnabled", `https://never${key}.example`, flag],
    effect: (model) => model.disabled[flag ? "delete" : "add"](`https://never${key}.example`),
  }),
  getSavingEnabled: (model, { key }) => ({
    call: ["getSavingEnabled", `https://never${key}.example`],
    check: equals(!model.disabled.has(`https://never${key}.example`)),
  }),
  getDisabledOrigins: (model) => ({ call: ["getDisabledOrigins"], check: equals([...model.disabled].sort()) }),
  setSecret: (_, step) => secretWrite("setSecret", step),
  updateSecret: (_, step) => secretWrite("updateSecret", step),
  removeSecret: (_, step) => ({
    call: ["removeSecret", secretName(step)],
    effect: (model) => model.secrets.delete(secretName(step)),
  }),
  getSecret: (model, step) => ({
    call: ["getSecret", secretName(step)],
    check: (value) =>
      assert.equal(value === undefined ? value : brief(JSON.stringify(value)), model.secrets.get(secretName(step))),
  }),
};

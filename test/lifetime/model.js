// What the vault should hold, as plain maps. It shares no code with the library.
import assert from "node:assert/strict";

const MAX_LOGINS = 200_000;
export const SECRET_REALM = "webext-logins/secrets";

export const expand = ({ tag, length, filler }) => `${tag}:`.padEnd(length, filler).slice(0, length);

/** A long text as its start, length and hash. It runs in the browser too. */
export function brief(text) {
  if (text.length <= 60) return text;
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return `${text.slice(0, 12)}…${text.length}#${hash}`;
}

/** One of 24 primary keys: form logins, realms, the extension's own, and the longest username. */
export function keyAt(index) {
  const origin = index % 6 === 5 ? "addon:life" : `https://site${index % 6}.example`;
  const username = index === 7 ? "u".repeat(8192) : index < 6 ? "" : `user ${index}`;
  return index % 2 ? { origin, httpRealm: "realm", username } : { origin, formActionOrigin: origin, username };
}

export const nameOf = ({ origin, username }) => `${origin} ${brief(username)}`;

export const passwordFault = (password) => (password ? (password.length > 65_536 ? "limit" : undefined) : "invalid");

export class Model {
  /** By `nameOf`. An entry is never changed in place. Its `id` and `times` are known once the browser has said them. */
  logins = new Map();
  secrets = new Map();
  disabled = new Set();
  passkeys = new Map();
  password = undefined;
  autoLock = null;
  isRoaming = false;

  constructor(settings) {
    this.settings = settings;
    this.mode = settings.protection;
    this.isUninitialized = this.isLocked = this.mode === "password";
  }

  copy() {
    const { logins, secrets, disabled, passkeys } = this;
    const collections = { logins: new Map(logins), secrets: new Map(secrets), passkeys: new Map(passkeys) };
    return Object.assign(new Model(this.settings), this, collections, { disabled: new Set(disabled) });
  }

  get state() {
    return this.isUninitialized ? "uninitialized" : this.isLocked ? "locked" : "unlocked";
  }

  hasRoomFor(count) {
    return this.logins.size + this.secrets.size + count <= MAX_LOGINS;
  }

  /** Adds the login, or gives it this password. */
  put(key, text, id) {
    const old = this.logins.get(nameOf(key));
    const password = brief(text);
    if (!old) this.logins.set(nameOf(key), { id, password, history: [], timesUsed: 1 });
    else if (old.password !== password) {
      this.change(key, { password, history: [old.password, ...old.history].slice(0, 10) });
    }
  }

  change(key, changes) {
    this.logins.set(nameOf(key), { ...this.logins.get(nameOf(key)), times: undefined, ...changes });
  }

  /** Checks a login that the browser gave, and learns what only the browser could know of it. */
  see(login) {
    const name = nameOf(login);
    const entry = this.logins.get(name);
    assert.ok(entry, `${name} should not exist`);
    const seen = {
      id: login.id,
      password: brief(login.password),
      history: login.history ?? entry.history,
      timesUsed: login.timesUsed,
      times: [login.timeCreated, login.timeLastUsed, login.timePasswordChanged].join(),
    };
    assert.deepEqual(seen, { ...entry, id: entry.id ?? seen.id, times: entry.times ?? seen.times }, `${name} differs`);
    this.logins.set(name, seen);
  }

  /** Checks everything that was read from the browser. */
  seeAll({ logins, secrets, disabled, passkeys }) {
    const found = new Set(logins.map(nameOf));
    const lost = [...this.logins.keys()].filter((name) => !found.has(name));
    assert.equal(lost.length, 0, `${lost.length} logins were lost, such as ${lost[0]}`);
    assert.equal(logins.length, this.logins.size, "there are logins that should not exist");
    for (const login of logins) this.see(login);
    assert.deepEqual(new Map(secrets), this.secrets);
    assert.deepEqual(disabled, [...this.disabled].sort());
    assert.deepEqual(passkeys.map(({ id }) => id).sort(), [...this.passkeys.keys()].sort());
  }
}

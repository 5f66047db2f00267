import type { Login } from "../src/logins/types.js";

/** A login as an import file has it: everything but an id. */
export type Entry = Omit<Login, "id">;

/** An endless, fixed sequence of logins, spread over as many sites as suit a vault of `size`. */
export interface Dataset {
  size: number;
}

const SYLLABLES = "ba ker lin mo no ra shop tel vi web zu an cloud der fo gi hub is jet ko mail net or pay".split(" ");
const PREFIXES = ["", "", "www.", "www.", "login.", "accounts.", "my.", "app."];
const SUFFIXES = ["com", "com", "com", "org", "net", "de", "co.uk", "io", "fr", "com:8443"];
const MAIL_HOSTS = ["example.com", "mail.example.org", "example.net"];
const FIELDS = [
  ["email", "password"],
  ["username", "pass"],
  ["session[login]", "session[password]"],
  ["", ""],
] as const;
const CHARACTERS = [...'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!#$%&*+-_?"\\<é'];
const YEAR = 365 * 24 * 3600 * 1000;

/** Numbers from 0 up to 1 that depend on the seed alone. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((again ^ (again >>> 15)) >>> 0) / 2 ** 32;
  };
}

function pick<Item>(random: () => number, items: readonly Item[]): Item {
  return items[Math.floor(random() * items.length)]!;
}

function text(random: () => number, parts: string[], least: number, most: number): string {
  const length = least + Math.floor(random() * (most - least + 1));
  return Array.from({ length }, () => pick(random, parts)).join("");
}

function originOf(site: number): string {
  const random = seededRandom(~site);
  const name = text(random, SYLLABLES, 2, 4) + site.toString(36);
  return `${random() < 0.95 ? "https" : "http"}://${pick(random, PREFIXES)}${name}.${pick(random, SUFFIXES)}`;
}

/** Most sites have one login, and some have several. The order is random. */
function entryAt({ size }: Dataset, index: number): Entry {
  const random = seededRandom(index);
  const site = Math.floor(random() ** 1.2 * size);
  const origin = originOf(site);
  const isForm = random() < 0.9;
  const [usernameField, passwordField] = isForm ? pick(random, FIELDS) : ["", ""];
  const name = `${text(random, SYLLABLES, 1, 3)}.${index.toString(36)}`;
  const timeCreated = Date.UTC(2015, 0) + Math.floor(random() * 8 * YEAR);
  return {
    origin,
    formActionOrigin: isForm ? origin : null,
    httpRealm: isForm ? null : `${text(random, SYLLABLES, 2, 3)} members`,
    username: random() < 0.7 ? `${name}@${pick(random, MAIL_HOSTS)}` : name,
    password: text(random, CHARACTERS, 8, random() < 0.03 ? 200 : 32),
    usernameField,
    passwordField,
    timeCreated,
    timeLastUsed: timeCreated + Math.floor((1 + random()) * YEAR),
    timePasswordChanged: timeCreated + Math.floor(random() * YEAR),
    timesUsed: 1 + Math.floor(random() ** 3 * 500),
  };
}

export function entries(dataset: Dataset, from = 0, count = dataset.size): Entry[] {
  return Array.from({ length: count }, (_, offset) => entryAt(dataset, from + offset));
}

/** Equal for equal logins in any order. Times are left out: a change moves them. */
export function digest(logins: Entry[]): string {
  let sum = 0;
  for (const { origin, formActionOrigin, httpRealm, username, password, usernameField, passwordField } of logins) {
    const fields = [origin, formActionOrigin, httpRealm, username, password, usernameField, passwordField].join("\n");
    let hash = 0x811c9dc5;
    for (let at = 0; at < fields.length; at++) hash = Math.imul(hash ^ fields.charCodeAt(at), 0x01000193);
    sum = (sum + hash) >>> 0;
  }
  return `${logins.length} logins, checksum ${sum.toString(16)}`;
}

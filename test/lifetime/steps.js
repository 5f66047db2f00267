// A life is plain data, drawn before it is run, so that any part of it can be run again.
import { damageKinds } from "../faults/copy-files.js";

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  const pick = (choices) => choices[below(choices.length)];
  const weighted = (weights) => pick(Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(name)));
  return { next, below, pick, weighted };
}

const TYPICAL = [1, 12, 12, 20, 20, 40, 40, 200, 900, 2000];
/** Empty; a token; either side of the journal's limit, a page's, and Chromium's 64 KiB; the maximum, and one more. */
const EDGES = [0, 6000, 6000, 7700, 8100, 21_800, 24_000, 40_000, 65_200, 65_535, 65_536, 65_537];
/** One, two and three bytes in UTF-8, and two characters in JSON. */
const FILLERS = ["x", "x", "é", "€", '"'];

const WRITES = { create: 14, store: 16, update: 10, move: 3, touch: 6, remove: 7, removeMany: 1, import: 3, burst: 3 };
const OTHER_WRITES = { setSavingEnabled: 3, setSecret: 8, updateSecret: 2, removeSecret: 2 };
const READS = { get: 6, search: 6, count: 2, getHistory: 3, getSavingEnabled: 2, getDisabledOrigins: 1, getSecret: 4 };
const KEYS = { protect: 2, locked: 2, unlock: 1, wrongPassword: 1, savePasskey: 1, getPasskeys: 1, setAutoLock: 1 };
const OTHERS = { getStatus: 2, getSettings: 1, sync: 1, rare: 1 };
const RARE = { removeAll: 1, reset: 1, clearPasskeys: 2, startRoaming: 2, stopRoaming: 1, changeRoamingPassphrase: 1 };
const CALLS = { ...WRITES, ...OTHER_WRITES, ...READS, ...KEYS, ...OTHERS };
const CUT_OFF = { ...WRITES, ...OTHER_WRITES, import: 14, protect: 14, reset: 2, removeAll: 1, savePasskey: 3 };
const UPSETS = { stopBackground: 8, clock: 2, openPage: 1, kill: 11, restart: 1 };

/** `upsetEvery` is the average number of calls between two stops, kills or jumps of the clock. */
export function drawLife(seed, { browser, length, upsetEvery = 13 }) {
  const { next, below, pick, weighted } = randomFrom(seed);
  let serial = 0;
  const text = () => ({ tag: ++serial, length: pick(next() < 0.25 ? EDGES : TYPICAL), filler: pick(FILLERS) });
  const call = (kind) => ({
    kind,
    key: below(24),
    other: below(24),
    text: text(),
    flag: next() < 0.5,
    ...(kind === "import" && { rows: pick([0, 5, 40, 320, 320, 1500]) }),
    ...(kind === "protect" && { mode: pick(["device", "password", "keyring"]) }),
  });
  const closed = () => ({
    update: next() < 0.15,
    backUp: next() < 0.2 ? pick(["main", "spare"]) : undefined,
    damage:
      next() < 0.4
        ? { copy: pick(["main", "spare"]), kind: pick(["stale", ...damageKinds(browser)]), where: next() }
        : undefined,
  });
  function upset(kind) {
    const cutOff = { during: next() < 0.7 ? call(weighted(CUT_OFF)) : undefined, delay: Math.floor(next() ** 3 * 400) };
    if (kind === "clock") return { kind, offset: pick([-366 * 24, -1, 0, 1, 366 * 24]) * 3_600_000 };
    if (kind === "kill") return { kind, ...cutOff, ...closed() };
    if (kind === "restart") return { kind, ...closed() };
    return kind === "stopBackground" ? { kind, ...cutOff } : { kind };
  }

  const settings = {
    protection: ["device", "password", "keyring"][seed % 3],
    sync: seed % 4 === 1,
    roaming: seed % 4 === 2,
  };
  const steps = [];
  while (steps.length < length) {
    const kind = weighted(CALLS);
    if (next() < 1 / upsetEvery) steps.push(upset(weighted(UPSETS)));
    else if (kind === "locked") steps.push(call("lock"), call(weighted({ ...WRITES, ...READS })), call("unlock"));
    else steps.push(call(kind === "rare" ? weighted(RARE) : kind));
  }
  return { settings, steps };
}

/** A vault that is filled to its limit, which is too slow to draw by chance. */
export function fullLife() {
  const step = (kind, fields) => ({ kind, key: 0, other: 1, text: { tag: 1, length: 12, filler: "x" }, ...fields });
  return {
    settings: { protection: "device", sync: false, roaming: false },
    steps: [
      step("import", { rows: 169_999 }),
      step("openPage"),
      step("import", { rows: 30_000, key: 1 }),
      step("create", { key: 2 }),
      step("create", { key: 3 }),
      step("kill", { damage: { copy: "main", kind: "deleted" } }),
    ],
  };
}

// Compares webext-logins/argon2 with the bare library, in each browser's background. Linux only.
// Run: npx tsx bench/argon2.js
/* global contestants */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { launch } from "../test/support/driver.js";

const ROUNDS = 7;
const MILLISECONDS_PER_TICK = 10;
const BACKGROUND = `
  import { argon2id as bare } from "@noble/hashes/argon2.js";
  import { argon2id } from "webext-logins/argon2";
  const password = new Uint8Array(16);
  const salt = new Uint8Array(16);
  const { memory, passes, lanes } = argon2id.costs;
  globalThis.contestants = {
    bare: () => bare(password, salt, { m: memory, t: passes, p: lanes, dkLen: 32 }),
    ours: () => argon2id.derive(password, salt, argon2id.costs),
  };`;

/** The CPU time of every process that this one started. Unlike wall time, it holds up on a busy machine. */
function cpuMilliseconds() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,comm="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/)).filter(([, , command]) => command !== "ps");
  const tree = new Set([String(process.pid)]);
  for (const member of tree) {
    for (const [pid, parent] of rows) if (parent === member) tree.add(pid);
  }
  tree.delete(String(process.pid));
  let ticks = 0;
  for (const pid of tree) {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
    // User and system time, of the process and of its ended children.
    for (const field of fields.slice(11, 15)) ticks += Number(field);
  }
  return ticks * MILLISECONDS_PER_TICK;
}

/** Runs in the background. `pause` is the longest that a message had to wait. */
async function timeOne(name) {
  const { port1, port2 } = new MessageChannel();
  const start = performance.now();
  let sentAt = start;
  let pause = 0;
  function send() {
    sentAt = performance.now();
    port2.postMessage(0);
  }
  port1.onmessage = () => {
    pause = Math.max(pause, performance.now() - sentAt);
    setTimeout(send, 10);
  };
  send();
  await contestants[name]();
  const wall = performance.now() - start;
  await new Promise((resolve) => setTimeout(resolve, 20));
  port1.close();
  return { wall, pause };
}

function median(samples, field) {
  const values = samples.map((sample) => sample[field]).sort((a, b) => a - b);
  return Math.round(values[Math.floor(values.length / 2)]);
}

async function measure({ background }) {
  const samples = { bare: [], ours: [] };
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of Object.keys(samples)) {
      const before = cpuMilliseconds();
      const times = await background.evaluate(timeOne, name);
      samples[name].push({ ...times, cpu: cpuMilliseconds() - before });
    }
  }
  return samples;
}

const table = {};
for (const kind of ["chromium", "firefox"]) {
  const browser = await launch({ browser: kind, extension: { background: BACKGROUND } });
  try {
    for (const [name, samples] of Object.entries(await measure(browser))) {
      table[`${kind} ${name}`] = {
        "CPU ms": median(samples, "cpu"),
        "wall ms": median(samples, "wall"),
        "longest wait ms": median(samples, "pause"),
      };
    }
  } finally {
    await browser.dispose();
  }
}
console.table(table);

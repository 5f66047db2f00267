// Times the installed host from its launch to its first answer, beside the released one.
// After a build: node --import tsx test/desktops/measure-start.js
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { encodeMessage } from "../../src/host/frames.js";
import { releasedCheckout } from "../compat/released.js";

const ROUNDS = 101;
const CLI = resolve("dist/node/cli.js");
const ID = "a".repeat(32);
const NAMES = ["--vault", "notes", "--chromium", ID];
const folder = mkdtempSync(join(tmpdir(), "host-start-"));

/** Installs a host in a home folder of its own. */
function install(name, program, args) {
  const env = { HOME: join(folder, name) };
  execFileSync(program, args, { env });
  return { name, env, launcher: join(env.HOME, ".local/share/webext-logins/host/launch"), times: [] };
}

async function timeStart({ launcher, env }) {
  const start = performance.now();
  const host = spawn(launcher, [`chrome-extension://${ID}/`], { env });
  host.stdin.write(Buffer.concat(encodeMessage({ v: 1, id: 1, op: "hello" })));
  await once(host.stdout, "data");
  const time = performance.now() - start;
  host.stdin.end();
  await once(host, "close");
  return time;
}

const median = (times) => times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];

try {
  const installer = join(folder, "setup");
  execFileSync(process.execPath, [CLI, "make-installer", ...NAMES, "--out", installer]);
  const released = join(await releasedCheckout(), "dist/node/cli.js");
  const hosts = [
    install("released", process.execPath, [released, "install", ...NAMES]),
    install("package", process.execPath, [CLI, "install", ...NAMES]),
    install("installer", installer, ["install"]),
  ];
  // In turns, so that a busy spell slows them all alike.
  for (let round = 0; round < ROUNDS; round++) {
    for (const host of hosts) host.times.push(await timeStart(host));
  }
  for (const { name, times } of hosts) {
    const ratio = median(times) / median(hosts[0].times);
    const least = Math.min(...times).toFixed(0);
    console.log(`${name}: median ${median(times).toFixed(0)} ms (${ratio.toFixed(2)} times), least ${least} ms`);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

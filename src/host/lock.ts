import { createHash, randomBytes } from "node:crypto";
import { readdirSync, readFileSync, readlinkSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { keyringError } from "../logins/errors.js";
import { errorCode, makeFolder } from "./files.js";

// Each contender makes a claim file of its own, and holds the lock if it then sees no other live claim. No two claims
// share a name, so clearing a dead one can never remove a live one, as it can where all contend for one name.

const CLAIM = /^lock\.(\w+)\.(\d+)\.\w+$/;
/** In a process's status, its state follows its name in brackets. */
const ZOMBIE = /\) Z [^)]*$/;
const HEARTBEAT = 2000;
/** For a claim whose process id proves nothing: it was used again, or is from another machine or container. */
const STALE = 30_000;
/** Long enough for another host to write a thousand keyring items. */
const PATIENCE = 300_000;

export interface Lock {
  /** Throws if the lock was taken away while this process stood still. Call it just before a write. */
  confirm(): void;
}

function readProc(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** Names the space in which this process's id has meaning. */
function processScope(): string {
  const namespace = readProc(() => readlinkSync("/proc/self/ns/pid"));
  return createHash("sha256").update(`${hostname()}\0${namespace}`).digest("hex").slice(0, 12);
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
  // A killed process keeps its id until its parent collects it.
  const status = readProc(() => readFileSync(`/proc/${pid}/stat`, "utf8"));
  return !ZOMBIE.test(status);
}

function hasRival(folder: string, ownName: string, ownScope: string): boolean {
  return readdirSync(folder).some((name) => {
    const [, scope, pid] = CLAIM.exec(name) ?? [];
    if (!scope || name === ownName) return false;
    const beat = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs;
    if (beat === undefined) return false;
    const isFresh = Math.abs(Date.now() - beat) < STALE;
    const hasEnded = scope === ownScope && !isRunning(Number(pid));
    if (isFresh && !hasEnded) return true;
    rmSync(join(folder, name), { force: true });
    return false;
  });
}

async function acquire(folder: string): Promise<string> {
  const scope = processScope();
  const deadline = performance.now() + PATIENCE;
  for (let attempt = 1; performance.now() < deadline; attempt++) {
    const name = `lock.${scope}.${process.pid}.${randomBytes(8).toString("hex")}`;
    const claim = join(folder, name);
    makeFolder(folder);
    if (!hasRival(folder, name, scope)) {
      writeFileSync(claim, "", { flag: "wx", mode: 0o600 });
      if (!hasRival(folder, name, scope)) return claim;
      rmSync(claim, { force: true });
    }
    // At random, so that two contenders do not collide again.
    const longestPause = Math.min(5 * attempt, 100);
    await sleep(Math.random() * longestPause);
  }
  throw keyringError("hostFailed", "Another process has kept the vault's store busy for five minutes. Try again.");
}

/** Runs `work` as the only writer in `folder`, among all processes. Makes the folder if need be. Not re-entrant. */
export async function withLock<Result>(
  folder: string,
  work: (lock: Lock) => Result | Promise<Result>,
): Promise<Result> {
  const claim = await acquire(folder);
  const beat = (): boolean => {
    try {
      utimesSync(claim, new Date(), new Date());
      return true;
    } catch {
      return false;
    }
  };
  const timer = setInterval(beat, HEARTBEAT).unref();
  try {
    return await work({
      confirm() {
        if (!beat()) throw keyringError("hostFailed", "Another process took over the vault's store. Try again.");
      },
    });
  } finally {
    clearInterval(timer);
    rmSync(claim, { force: true });
  }
}

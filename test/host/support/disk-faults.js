// Loaded into a host with `node --import`. It names each call that changes the disk on standard error, and at call
// number FAULT_AT it is killed, or with FAULT=full finds the disk full. A write that meets the fault is half done.

import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const CALLS = ["writeSync", "writeFileSync", "ftruncateSync", "fsyncSync", "fdatasyncSync", "renameSync", "rmSync"];
const { writeSync } = fs;
const isKill = process.env.FAULT !== "full";
let remaining = Number(process.env.FAULT_AT ?? Infinity);

for (const name of CALLS) {
  const real = fs[name];
  fs[name] = (...args) => {
    const [fd, bytes, offset, length, position] = args;
    const isWrite = name === "writeSync" && position !== undefined;
    if (name === "writeSync" && !isWrite) return real(...args);
    writeSync(2, isWrite ? `write@${position}\n` : `${name.replace("Sync", "")}\n`);
    if ((!isKill && name === "rmSync") || --remaining) return real(...args);
    if (isWrite) real(fd, bytes, offset, length >> 1, position);
    if (isKill) process.kill(process.pid, "SIGKILL");
    throw Object.assign(new Error("No space left"), { code: "ENOSPC" });
  };
}
syncBuiltinESMExports();

import { execFileSync } from "node:child_process";
import { waitFor } from "./wait.js";

function livingProcesses() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,pgid=,stat="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/));
  return rows.filter((row) => !row[3].startsWith("Z")).map((row) => row.slice(0, 3).map(Number));
}

function signal(pid, name) {
  try {
    process.kill(pid, name);
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

/** SIGKILLs a browser that was started as the leader of a process group, with all its descendants, and waits. */
export async function killTree(leader) {
  // Frozen first, so that the crash is now, and no process outlives another to tidy up.
  signal(-leader, "SIGSTOP");
  const processes = livingProcesses();
  const tree = new Set([leader]);
  for (const member of tree) {
    for (const [pid, parent, group] of processes) if (parent === member || group === leader) tree.add(pid);
  }
  for (const pid of [...tree].reverse()) signal(pid, "SIGKILL");
  await waitFor("the killed processes to end", () => !livingProcesses().some(([pid]) => tree.has(pid)));
}

import { readdirSync, readFileSync } from "node:fs";

/** Empty once the process has gone. */
function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

export function allProcesses(): number[] {
  return readdirSync("/proc").map(Number).filter(Boolean);
}

/** The processes whose command line has all of these. */
export function processesWith(words: string[], among = allProcesses()): number[] {
  return among.filter((pid) => {
    const command = readProc(pid, "cmdline");
    return words.every((word) => command.includes(word));
  });
}

/** The hosts that were installed under this home folder, and are running. */
export function hostProcesses(home: string, among?: number[]): number[] {
  return processesWith([`${home}/.local/share/webext-logins/`], among);
}

/** `RssAnon` is what is resident and not backed by a file. `VmHWM` is the most that has been resident, code included. */
export function megabytes(pid: number, field: "RssAnon" | "VmHWM"): number {
  const kibibytes = new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(readProc(pid, "status"))?.[1];
  return (Number(kibibytes ?? 0) * 1024) / 1e6;
}

/** The highest reading while `work` runs, and its result. */
export async function peakDuring<Result>(read: () => number, work: () => Promise<Result>): Promise<[number, Result]> {
  let peak = 0;
  const sample = (): number => (peak = Math.max(peak, read()));
  const timer = setInterval(sample, 10);
  const result = await work().finally(() => clearInterval(timer));
  if (!sample()) throw new Error("The process to measure was not found.");
  return [peak, result];
}

import { readdirSync, readFileSync } from "node:fs";
import { withArena, type Arena } from "../arena.js";
import { contestantSources } from "../build.js";
import type { MemoryTasks } from "../extension/memory-tasks.js";
import type { Browser, Contestant } from "../names.js";
import { expectEqual, type BrowserRun } from "../results.js";

// This exists where `driver.privileged` runs.
declare const ChromeUtils: { requestProcInfo(): Promise<{ children: { type: string; pid: number }[] }> };

const SIZE = 100_000;
const SAMPLE_INTERVAL = 10;
const MEASURED: Contestant[] = ["ours", "indexeddb"];

/** Empty once the process has gone. */
function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

/** Firefox has one for all extensions. Chromium has one for each, and the vault's is the largest. */
async function extensionProcesses(browser: Browser, { driver }: Arena): Promise<number[]> {
  if (browser === "firefox") {
    return driver.privileged(async () => {
      const { children } = await ChromeUtils.requestProcInfo();
      return children.filter(({ type }) => type === "extension").map(({ pid }) => pid);
    });
  }
  const pids = readdirSync("/proc").map(Number).filter(Boolean);
  return pids.filter((pid) => {
    const command = readProc(pid, "cmdline");
    return command.includes("--extension-process") && command.includes(driver.profile);
  });
}

/** What is resident and not backed by a file. */
function megabytes(pid: number): number {
  const kibibytes = /^RssAnon:\s*(\d+)/m.exec(readProc(pid, "status"))?.[1];
  if (!kibibytes) throw new Error("The process to measure has gone.");
  return (Number(kibibytes) * 1024) / 1e6;
}

function measureImport({ browser, results }: BrowserRun, name: Contestant): Promise<void> {
  return withArena({ browser, guests: { [name]: contestantSources(name, "memory") } }, async (arena) => {
    const tasks = arena.tasks<MemoryTasks>(name);
    await tasks.prepareImport({ size: SIZE });
    const [pid] = (await extensionProcesses(browser, arena)).sort((a, b) => megabytes(b) - megabytes(a));
    let peak = megabytes(pid!);
    results.add(`memory before ${name}`, peak);

    const timer = setInterval(() => (peak = Math.max(peak, megabytes(pid!))), SAMPLE_INTERVAL);
    await tasks.import().finally(() => clearInterval(timer));
    results.add(`memory peak ${name}`, Math.max(peak, megabytes(pid!)));
    expectEqual("The import", await tasks.count(), SIZE);
  });
}

/** The private memory of the whole process that runs the background, before and during an import. */
export async function measureMemory(run: BrowserRun): Promise<void> {
  for (const name of MEASURED) if (run.options.contestants.includes(name)) await measureImport(run, name);
}

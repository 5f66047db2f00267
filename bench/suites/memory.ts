import { setTimeout as sleep } from "node:timers/promises";
import { withArena, type Arena } from "../arena.js";
import { LARGEST_SIZE, type Browser } from "../contestants.js";
import type { VaultTasks } from "../extension/vault-background.js";
import { digest, entries } from "../logins.js";
import { megabytes, peakDuring, processesWith } from "../processes.js";
import { expectEqual } from "../results.js";
import { VAULT_GUEST, type BrowserRun } from "./suite.js";

// These exist where `driver.privileged` runs.
declare const ChromeUtils: { requestProcInfo(): Promise<{ children: { type: string; pid: number }[] }> };
declare const Services: { obs: { notifyObservers(subject: null, topic: string): void } };

/** Firefox has one for all extensions. Chromium has one for each, and the vault's is the largest. */
async function extensionProcesses(browser: Browser, { driver }: Arena): Promise<number[]> {
  if (browser === "chromium") return processesWith(["--extension-process", driver.profile]);
  return driver.privileged(async () => {
    const { children } = await ChromeUtils.requestProcInfo();
    return children.filter(({ type }) => type === "extension").map(({ pid }) => pid);
  });
}

/** The private memory of the whole process that runs the background. */
export function measureMemory({ browser, options, results }: BrowserRun): Promise<void> {
  const size = options.sizeFor(LARGEST_SIZE);
  return withArena({ browser, guests: { vault: VAULT_GUEST }, flags: ["--js-flags=--expose-gc"] }, async (arena) => {
    const vault = arena.tasks<VaultTasks>("vault");
    async function record<Result>(moment: string, work: () => Promise<Result>): Promise<Result> {
      const pids = await extensionProcesses(browser, arena);
      const [peak, result] = await peakDuring(() => Math.max(...pids.map((pid) => megabytes(pid, "RssAnon")), 0), work);
      results.add([browser, size, "memory-mb", moment], peak);
      return result;
    }
    async function settle(): Promise<void> {
      if (browser === "chromium") await vault.collectGarbage();
      else await arena.driver.privileged(() => Services.obs.notifyObservers(null, "child-mmu-request"));
      // Neither browser says when it has given the freed pages back.
      await sleep(1500);
    }

    await vault.install({});
    await record("empty", async () => {});
    await record("import", () => vault.import({ size }));
    await arena.stopBackgrounds();
    await vault.install({});
    await settle();
    expectEqual("The list", await record("list", () => vault.list()), digest(entries({ size })));
    await settle();
    await record("held", async () => {});
  });
}

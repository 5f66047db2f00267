import { startFirefox } from "../../test/support/firefox-reference.js";
import { PRECISE_CLOCKS, remote } from "../arena.js";
import { bundle } from "../build.js";
import type { StorageTasks } from "../extension/storage-tasks.js";

const WRITING_TASKS = ["wipe", "import", "write", "burst"];

/** Firefox's own manager, in a Firefox of its own, behind the tasks that the extensions serve. */
export async function startFirefoxManager(): Promise<{ tasks: StorageTasks; close(): Promise<void> }> {
  const code = await bundle('export * from "./rivals/firefox.ts";', { globalName: "rival" });
  const firefox = await startFirefox({ prefs: PRECISE_CLOCKS });
  const script = `const scriptTime = 0; ${code}
    const value = await rival.tasks[args.task](...args.args);
    if (args.writes) await rival.saveAndReload();
    return value;`;
  const run = firefox.run as (code: string, args: unknown) => Promise<unknown>;
  return {
    tasks: remote((task, args) => run(script, { task, args, writes: WRITING_TASKS.includes(task) })),
    close: firefox.close,
  };
}

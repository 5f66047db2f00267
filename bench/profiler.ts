import { mkdirSync, writeFileSync } from "node:fs";
import type { Profiler } from "node:inspector";
import { join } from "node:path";
import type { BrowserContext, CDPSession } from "@playwright/test";
import { BENCH_FOLDER } from "./build.js";
import { formatNumber } from "./report/format.js";

const FOLDER = join(BENCH_FOLDER, "profiles");
const SHOWN_FUNCTIONS = 15;

type Send = (method: string, params?: object) => Promise<unknown>;

/** Playwright has no session for a service worker, so the commands go through the browser's. */
async function attach(session: CDPSession, extensionId: string): Promise<Send> {
  const { targetInfos } = await session.send("Target.getTargets");
  const worker = targetInfos.find(({ type, url }) => type === "service_worker" && url.includes(extensionId));
  if (!worker) throw new Error("The background to profile was not found.");
  const { sessionId } = await session.send("Target.attachToTarget", { targetId: worker.targetId });
  let lastId = 0;
  return (method, params) =>
    new Promise((resolve, reject) => {
      session.once("Target.receivedMessageFromTarget", ({ message }) => {
        const { result, error } = JSON.parse(message);
        if (error) reject(new Error(`${method}: ${error.message}`));
        else resolve(result);
      });
      const message = JSON.stringify({ id: ++lastId, method, params });
      session.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
    });
}

/** The milliseconds spent in each function itself, most first. */
function selfTimes(profiles: Profiler.Profile[]): [name: string, ms: number][] {
  const times = new Map<string, number>();
  for (const { nodes, samples = [], timeDeltas = [] } of profiles) {
    const names = new Map<number, string>();
    const callers = new Map<number, string>();
    // A caller comes before what it calls. The bundle's line numbers would tell nobody anything.
    for (const { id, callFrame, children = [] } of nodes) {
      names.set(id, callFrame.functionName || `(anonymous) under ${callers.get(id)}`);
      for (const child of children) callers.set(child, callFrame.functionName || callers.get(id)!);
    }
    samples.forEach((id, index) => {
      const name = names.get(id)!;
      times.set(name, (times.get(name) ?? 0) + timeDeltas[index]! / 1000);
    });
  }
  return [...times].sort((a, b) => b[1] - a[1]);
}

/** CPU profiles of a Chromium background, by task. */
class BackgroundProfiler {
  isOn = false;
  readonly #profiles = new Map<string, Profiler.Profile[]>();

  /** The background must be running. */
  async record<Result>(
    context: BrowserContext,
    id: string,
    task: string,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const session = await context.browser()!.newBrowserCDPSession();
    const send = await attach(session, id);
    await send("Profiler.enable");
    await send("Profiler.setSamplingInterval", { interval: 200 });
    await send("Profiler.start");
    const result = await work();
    const { profile } = (await send("Profiler.stop")) as Profiler.StopReturnType;
    await session.detach();
    this.#profiles.set(task, [...(this.#profiles.get(task) ?? []), profile]);
    return result;
  }

  /** Prints what was recorded, and saves each task's last profile for DevTools. */
  report(): void {
    for (const [task, profiles] of this.#profiles) {
      const file = join(FOLDER, task.replace(/\W+/g, "-") + ".cpuprofile");
      mkdirSync(FOLDER, { recursive: true });
      writeFileSync(file, JSON.stringify(profiles.at(-1)));
      console.log(`\n${task}: self time, the mean of ${profiles.length} (${file})`);
      for (const [name, ms] of selfTimes(profiles).slice(0, SHOWN_FUNCTIONS)) {
        console.log(`${formatNumber(ms / profiles.length).padStart(9)} ms  ${name}`);
      }
    }
  }
}

export const profiler = new BackgroundProfiler();

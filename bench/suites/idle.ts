import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { browserEnvironment } from "../../src/testing/browser-home.js";
import { findBrowser } from "../../src/testing/find-browser.js";
import type { TestKeyring } from "../../src/testing/keyring.js";
import { registerHost } from "../../src/testing/register-host.js";
import { launch } from "../../test/support/driver.js";
import { killTree } from "../../test/support/process-tree.js";
import { waitFor } from "../../test/support/wait.js";
import { withScratch } from "../arena.js";
import { buildExtension, type BuiltExtension } from "../build.js";
import { hostProcesses } from "../processes.js";
import { withKeyring, type BrowserRun } from "./suite.js";

/** Both browsers stop a background after 30 s. One that is still awake after this long counts as never sleeping. */
export const SLEEP_LIMIT = 70_000;
/** With no beat for this long, the background has stopped and was not woken again. */
const SILENCE = 5000;
const HOST_POLL = 40;

type Stop = () => Promise<void>;

/** With no driver: Chromium never stops a worker that a debugger is attached to. */
async function startChromium({ folder, id }: BuiltExtension, keyring: TestKeyring, scratch: string): Promise<Stop> {
  const profile = join(scratch, "profile");
  const env = browserEnvironment(scratch, keyring.env);
  await mkdir(profile);
  await registerHost(env, ["--vault", "idle", "--chromium", id, "--user-data-dir", profile]);
  const flags = [
    ...["--headless", "--no-sandbox", "--no-first-run", "--password-store=basic", "--disable-background-networking"],
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `--user-data-dir=${profile}`,
    `--load-extension=${folder}`,
  ];
  const chromium = spawn(findBrowser("chromium"), [...flags, "about:blank"], { env, stdio: "ignore", detached: true });
  await once(chromium, "spawn");
  // It leads a process group of its own, which an interrupt does not reach.
  const onExit = (): void => void chromium.kill();
  process.once("exit", onExit);
  return () => killTree(chromium.pid).finally(() => process.off("exit", onExit));
}

async function startFirefox({ folder }: BuiltExtension, keyring: TestKeyring): Promise<Stop> {
  const prefs = { "extensions.background.idle.timeout": 30_000 };
  const driver = await launch({ browser: "firefox", extension: folder, keyring, vault: "idle", prefs });
  return () => driver.dispose();
}

/** After a sync, with a page open and listening: how long the host and the background go on running. */
export async function measureIdle({ browser, results }: BrowserRun): Promise<void> {
  const lastHeard: Record<string, number> = {};
  const server = createServer((request, response) => {
    lastHeard[request.url!] = Date.now();
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const sources = {
    background: 'import "./extension/idle-background.ts";',
    page: 'import "./extension/idle-page.ts";',
    define: { HEARTBEAT_URL: JSON.stringify(`http://127.0.0.1:${(server.address() as AddressInfo).port}`) },
  };

  let hostSeen = 0;

  async function watch(): Promise<void> {
    await waitFor("the first sync", () => lastHeard["/synced"] && lastHeard["/beat"]);
    const synced = lastHeard["/synced"]!;
    while (Date.now() - lastHeard["/beat"]! < SILENCE && Date.now() - synced < SLEEP_LIMIT + SILENCE) await sleep(100);
    // Otherwise a host that goes unrecognised would pass for one that has gone.
    if (!hostSeen) throw new Error("The host's process was never seen.");
    results.add([browser, 1, "idle", "background"], lastHeard["/beat"]! - synced);
    results.add([browser, 1, "idle", "host"], Math.max(0, hostSeen - synced) + HOST_POLL);
  }

  await withScratch((scratch) =>
    withKeyring(async (keyring) => {
      const extension = await buildExtension(browser, scratch, "idle", sources);
      const poll = setInterval(() => hostProcesses(keyring.env.HOME).length && (hostSeen = Date.now()), HOST_POLL);
      try {
        const stop = await (browser === "chromium" ? startChromium : startFirefox)(extension, keyring, scratch);
        await watch().finally(stop);
      } finally {
        clearInterval(poll);
      }
    }),
  ).finally(() => server.close());
}

import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { constants } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Page } from "@playwright/test";
import { printable, say } from "../src/cli/output.js";
import type { ExtensionBrowser } from "../src/testing/extension-browser.js";
import { importThroughPage } from "./start-import.js";
import { Stage } from "./start-stage.js";
import { walkThrough } from "./start-walkthrough.js";
import { ensureSystemPackages, FOR_START } from "./system-packages.js";

interface Request {
  file: string | undefined;
  headless: boolean;
  build: boolean;
}

const USAGE = "Usage: npm start -- [--headless] [--no-build] [FILE]";

function readArguments(): Request {
  const flag = { type: "boolean" } as const;
  const options = { headless: flag, "no-build": flag };
  const { values, positionals } = parseArgs({ options, allowPositionals: true, strict: false });
  if (positionals.length > 1 || Object.keys(values).some((name) => !(name in options))) throw new Error(USAGE);
  // npm runs scripts in the package's folder, but a path is meant from where the user stood.
  const file = positionals[0] && resolve(process.env.INIT_CWD ?? "", positionals[0]);
  if (file && !statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`${file} is not a file.`);
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  const hasDisplay = process.platform === "linux" ? DISPLAY || WAYLAND_DISPLAY : !SSH_CONNECTION;
  return { file, headless: Boolean(values.headless) || !hasDisplay, build: !values["no-build"] };
}

function build(): void {
  say("Building");
  const { status } = spawnSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
  if (status !== 0) throw new Error("The build failed.");
}

async function openFirstProfile(stage: Stage, headless: boolean): Promise<[ExtensionBrowser, headless: boolean]> {
  try {
    return [await stage.openProfile(headless), headless];
  } catch (error) {
    if (headless) throw error;
    say("Chromium could not open a window on this display. Going on without one.");
    return openFirstProfile(stage, true);
  }
}

async function stayOpen(stage: Stage, page: Page): Promise<void> {
  const context = page.context();
  // Playwright takes over downloads, so an export would otherwise vanish.
  page.on("download", (download) => {
    const path = join(stage.folder, basename(download.suggestedFilename()));
    download.saveAs(path).then(() => say(`Saved ${path}, until this ends.`), report);
  });
  for (const other of context.pages()) if (other !== page) await other.close();
  say(`\nThe manager stays open at ${page.url()}\nClose its window or press Ctrl-C to end. Nothing in it is kept.`);
  for (let open; (open = context.pages()[0]);) await open.waitForEvent("close", { timeout: 0 });
}

async function run(stage: Stage, request: Request): Promise<void> {
  await stage.prepare();
  const keyring = stage.keyring ? "a throwaway keyring" : "this system's keyring";
  say(`Starting Chromium on a throwaway profile, with the manager extension, the host and ${keyring}`);
  const [browser, headless] = await openFirstProfile(stage, request.headless);
  if (!request.file) await walkThrough(stage, browser);
  const page = await browser.context.newPage();
  await page.goto(`chrome-extension://${browser.extensionId}/manager.html`);
  if (request.file) {
    await importThroughPage(page, request.file);
    await browser.logins.sync();
    say(`\nLogins in the throwaway vault, and synced to the host: ${await browser.logins.count()}`);
  }
  if (!headless) await stayOpen(stage, page);
}

function report(error: unknown): void {
  console.error(`\nerror: ${printable((error as Error).message)}`);
  process.exitCode = 1;
}

function untilInterrupted(): Promise<void> {
  return new Promise((done) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.on(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        done();
      });
    }
  });
}

let stage: Stage | undefined;
try {
  const request = readArguments();
  ensureSystemPackages(FOR_START);
  if (request.build) build();
  const interrupted = untilInterrupted();
  // When the reader of a pipe leaves, the throwaway files must still be removed.
  process.stdout.on("error", () => {});
  stage = new Stage();
  await Promise.race([run(stage, request), interrupted]);
} catch (error) {
  report(error);
}
await stage?.close();
process.exit();

import { spawn } from "node:child_process";
import { once } from "node:events";
import { findBrowser } from "../src/testing/find-browser.js";
import { watchExtension } from "./build-extension.js";

// npm run dev -- [firefox | chromium] [options for web-ext run]
const given = process.argv.slice(2);
const target = given[0] === "chromium" ? "chromium" : "firefox";
const options = given[0] === target ? given.slice(1) : given;

const binary = findBrowser(target);
const browser =
  target === "firefox"
    ? ["--target=firefox-desktop", `--firefox=${binary}`]
    : ["--target=chromium", `--chromium-binary=${binary}`];

const stopWatching = await watchExtension();
console.log("Logins is under the browser's Extensions button. Saving a source file builds it again and reloads it.");
const webExt = spawn(
  process.execPath,
  ["node_modules/web-ext/bin/web-ext.js", "run", `--source-dir=dist/${target}`, ...browser, ...options],
  { stdio: "inherit", env: { ...process.env, NO_UPDATE_NOTIFIER: "1" } },
);
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => webExt.kill(signal));
await once(webExt, "exit");
await stopWatching();
process.exitCode = webExt.exitCode ?? 0;

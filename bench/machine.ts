import { execFileSync } from "node:child_process";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem, type } from "node:os";
import { findBrowser } from "../src/testing/find-browser.js";
import { BROWSER_LABELS, type Browser } from "./contestants.js";
import manifest from "./package.json" with { type: "json" };

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const load = `load ${loadavg()[0]!.toFixed(1)} at the start`;
  // On tmpfs a durable write costs nothing, which would change every ratio of writes.
  const fileSystem = execFileSync("df", ["--output=fstype", tmpdir()], { encoding: "utf8" }).split("\n")[1];
  const processor = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores`;
  return `${processor}, ${memory}, ${type()} ${process.arch}, profiles on ${fileSystem}, ${load}`;
}

export function softwareVersions(browsers: Browser[]): Record<string, string> {
  const versionOf = (browser: Browser): string => {
    const output = execFileSync(findBrowser(browser), ["--version"], { encoding: "utf8", stdio: "pipe" });
    return /\d[\w.]+/.exec(output)![0];
  };
  return {
    ...Object.fromEntries(browsers.map((browser) => [BROWSER_LABELS[browser], versionOf(browser)])),
    Node: process.versions.node,
    ...manifest.dependencies,
  };
}

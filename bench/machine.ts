import { execFileSync } from "node:child_process";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem, type } from "node:os";
import { findBrowser } from "../src/testing/find-browser.js";
import { BROWSERS, type Browser } from "./names.js";
import manifest from "./package.json" with { type: "json" };

function output(program: string, args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
}

function withVersion(browser: Browser): string {
  const [version] = /\d[\w.]+/.exec(output(findBrowser(browser), ["--version"]))!;
  return `${BROWSERS[browser]} ${version}`;
}

/** When, on what and with what the figures are measured. */
export function describeMachine(browsers: Browser[]): string {
  const date = new Date().toISOString().slice(0, 10);
  // On tmpfs a durable write costs nothing, which would change every ratio of writes.
  const fileSystem = output("df", ["--output=fstype", tmpdir()]).split("\n")[1];
  const machine = [
    cpus()[0]?.model.trim(),
    `${availableParallelism()} cores`,
    `${Math.round(totalmem() / 2 ** 30)} GiB`,
    `${type()} ${process.arch}`,
    `profiles on ${fileSystem}`,
    `load ${loadavg()[0]!.toFixed(1)} at the start`,
  ];
  const rivals = Object.entries(manifest.dependencies).map(([name, version]) => `\`${name}\` ${version}`);
  const software = [...browsers.map(withVersion), ...rivals];
  return `Measured on ${date}: ${machine.join(", ")}.\n${software.join(", ")}.`;
}

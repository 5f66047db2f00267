import type { Command } from "commander";
import { examine, fault, type Check, type Examination } from "../setup/index.js";
import { chromiumOption, firefoxOption, userDataDirOption, vaultOption } from "./arguments.js";
import { printable, say, withOwnName } from "./output.js";

const STATUS_WIDTH = 9;
const LINK_WIDTH = 10;

function print(checks: Check[]): void {
  const indent = " ".repeat(STATUS_WIDTH + LINK_WIDTH);
  for (const { link, status, vault, message, mend } of checks) {
    const heading = (status === "fault" ? "FAULT" : status).padEnd(STATUS_WIDTH) + link.padEnd(LINK_WIDTH);
    let text = vault ? `${vault}: ${message}` : message;
    if (mend) text += `\nFix: ${mend}`;
    say(heading + text.replaceAll("\n", `\n${indent}`));
  }
  const faults = checks.filter(({ status }) => status === "fault").length;
  if (faults === 0) say("\nNo faults.");
  else say(`\n${faults} ${faults === 1 ? "fault" : "faults"}. Fix the first, then run this again.`);
}

function printJson(report: object): void {
  const json = JSON.stringify(report, (_, value) => (typeof value === "string" ? withOwnName(value) : value), 2);
  // The escapes that make text printable are JSON's own.
  console.log(printable(json));
}

async function doctor(options: Examination & { json?: boolean }): Promise<void> {
  const checks = await examine(options).catch((error: Error) => [fault("host", "hostFailed", error.message)]);
  const ok = checks.every(({ status }) => status !== "fault");
  if (options.json) printJson({ ok, checks });
  else print(checks);
  if (!ok) process.exitCode = 1;
}

export function addDoctorCommand(program: Command): void {
  program
    .command("doctor")
    .summary("check each link from the browser to the keyring")
    .description(
      "Starts the host as a browser would, checks each link to the keyring, and says how to fix a broken one.\n" +
        "It changes nothing and never asks to unlock. It exits with 1 on a fault.",
    )
    .addOption(vaultOption("check only this vault"))
    .addOption(chromiumOption("check that this Chromium extension is allowed"))
    .addOption(firefoxOption("check that this Firefox add-on is allowed"))
    .addOption(userDataDirOption("also check this Chromium user data folder"))
    .option("--json", "print the report as JSON")
    .action(doctor);
}

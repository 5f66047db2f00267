import { existsSync } from "node:fs";
import type { Command } from "commander";
import { chromiumOption, firefoxOption, userDataDirOption, vaultOption } from "../arguments.js";
import { printable, say } from "../output.js";
import { FAMILIES } from "../setup/browsers.js";
import { hostFiles } from "../setup/launcher.js";
import { allowedIds } from "../setup/manifest.js";
import { planManifests } from "../setup/plan.js";
import { readRecord } from "../setup/record.js";
import { thisSystem } from "../setup/system.js";
import { fault, INSTALL, type Check } from "./check.js";
import { checkHost } from "./host.js";
import { checkIds, inspectRegistrations, type Expected } from "./ids.js";
import { checkManifests } from "./manifests.js";
import { findSandboxes } from "./sandboxes.js";
import { checkVault } from "./vaults.js";

interface DoctorOptions extends Expected {
  userDataDir: string[];
  json?: boolean;
}

async function examine(options: DoctorOptions): Promise<Check[]> {
  const system = thisSystem();
  const { folder, launcher } = hostFiles(system);
  const { registrations, faults } = inspectRegistrations();
  if (!existsSync(folder) && registrations.length + faults.length === 0) {
    const mend = `${INSTALL} --vault ${options.vault ?? "NAME"} --chromium ID --firefox ID`;
    return [fault("manifest", "hostMissing", `The host is not installed in ${system.dataFolder}`, mend)];
  }

  const isAsked = ({ vault }: { vault?: string }): boolean => !options.vault || vault === options.vault;
  const asked = registrations.filter(isAsked);
  const record = readRecord(system);
  const userDataDirs = [...new Set([...(record?.userDataDirs.filter(existsSync) ?? []), ...options.userDataDir])];
  const scope = { defaultChromium: record?.defaultChromium ?? true, userDataDirs };
  const plan = planManifests(system, scope, asked, (path) => userDataDirs.includes(path) || existsSync(path));
  const families = FAMILIES.filter((family) => allowedIds(asked, family).length > 0);

  const host = await checkHost(system, record?.node);
  const hostAnswers = host.every(({ status }) => status !== "fault");
  const checks = [
    ...faults.filter(isAsked),
    ...checkIds(asked, options),
    ...checkManifests(plan),
    ...findSandboxes(system, families),
    ...host,
  ];
  for (const registration of asked)
    checks.push(...(await checkVault(registration, hostAnswers ? launcher : undefined)));
  // Vaults share a bus and, mostly, a keyring: say each thing once.
  return [...new Map(checks.map((check) => [JSON.stringify(check), check])).values()];
}

function print(checks: Check[]): void {
  const indent = " ".repeat(19);
  for (const { link, status, vault, message, mend } of checks) {
    const text = `${vault ? `${vault}: ` : ""}${message}${mend ? `\nMend: ${mend}` : ""}`;
    say(
      `${(status === "fault" ? "FAULT" : status).padEnd(9)}${link.padEnd(10)}${text.replaceAll("\n", `\n${indent}`)}`,
    );
  }
  const faults = checks.filter(({ status }) => status === "fault").length;
  say(
    faults === 0
      ? "\nNo faults."
      : `\n${faults} ${faults === 1 ? "fault" : "faults"}. Mend the first, then run this again.`,
  );
}

async function doctor(options: DoctorOptions): Promise<void> {
  const checks = await examine(options).catch((error: Error) => [fault("host", "hostFailed", error.message)]);
  const ok = checks.every(({ status }) => status !== "fault");
  // The escapes that make text printable are JSON's own.
  if (options.json) console.log(printable(JSON.stringify({ ok, checks }, null, 2)));
  else print(checks);
  if (!ok) process.exitCode = 1;
}

export function addDoctorCommand(program: Command): void {
  program
    .command("doctor")
    .summary("check each link from the browser to the keyring")
    .description(
      "Starts the host as a browser would, checks each link to the keyring, and says how to mend a broken one.\n" +
        "It changes nothing and never asks to unlock. It exits with 1 on a fault.",
    )
    .addOption(vaultOption("check only this vault"))
    .addOption(chromiumOption("check that this Chromium extension is allowed"))
    .addOption(firefoxOption("check that this Firefox add-on is allowed"))
    .addOption(userDataDirOption("also check this Chromium user data folder"))
    .option("--json", "print the report as JSON")
    .action(doctor);
}

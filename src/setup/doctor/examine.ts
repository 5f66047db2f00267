import { existsSync } from "node:fs";
import { DATA_FOLDER_VARIABLE } from "../../host/paths.js";
import { FAMILIES } from "../browsers.js";
import { configHomesOf } from "../config-homes.js";
import { otherFoldersOf } from "../data-folder.js";
import { hostFiles, shellWord } from "../launcher.js";
import { allowedIds } from "../manifest.js";
import { planManifests } from "../plan.js";
import { readRecord } from "../record.js";
import { thisSystem, type System } from "../system.js";
import { fault, INSTALL, warning, type Check } from "./check.js";
import { checkHost } from "./host.js";
import { checkIds, inspectRegistrations, type Expected } from "./ids.js";
import { checkManifests } from "./manifests.js";
import { findSandboxes } from "./sandboxes.js";
import { checkVault } from "./vaults.js";

export interface Examination extends Expected {
  userDataDir: string[];
}

function notInstalled(system: System, expected: Expected): Check {
  const given = FAMILIES.flatMap((family) => expected[family].map((id) => `--${family} ${shellWord(id)}`));
  const ids = given.join(" ") || "--chromium ID --firefox ID";
  const fix = `${INSTALL} --vault ${expected.vault ?? "NAME"} ${ids}`;
  return fault("manifest", "hostMissing", `The host is not installed in ${system.dataFolder}`, fix);
}

function findTwins(system: System, vault: string): Check[] {
  return otherFoldersOf(system, vault).map((folder) => {
    const message = `${folder} holds another vault of this name, whose logins do not show here.`;
    const fix = `Export it with ${DATA_FOLDER_VARIABLE} set to that folder, and import the file here.`;
    return { ...warning("store", message, fix), vault };
  });
}

/** Checks each link from the browsers to the stores. It changes nothing. */
export async function examine(options: Examination): Promise<Check[]> {
  const system = thisSystem();
  const { folder, launcher } = hostFiles(system);
  const { registrations, faults } = inspectRegistrations();
  if (!existsSync(folder) && registrations.length + faults.length === 0) return [notInstalled(system, options)];

  const isAsked = ({ vault }: { vault?: string }): boolean => !options.vault || vault === options.vault;
  const asked = registrations.filter(isAsked);
  const record = readRecord(system);
  const userDataDirs = [...new Set([...(record?.userDataDirs.filter(existsSync) ?? []), ...options.userDataDir])];
  const configHomes = configHomesOf(system, record?.configHomes);
  const scope = { defaultChromium: record?.defaultChromium ?? true, configHomes, userDataDirs };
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
  for (const registration of asked) {
    checks.push(...(await checkVault(registration, hostAnswers ? launcher : undefined)));
    checks.push(...findTwins(system, registration.vault));
  }
  // Vaults share a bus and, mostly, a keyring: say each thing once.
  const byText = new Map(checks.map((check) => [JSON.stringify(check), check]));
  return [...byText.values()];
}

import { existsSync, mkdirSync } from "node:fs";
import { Option, type Command } from "commander";
import { readRegistration, updateRegistration, type StoreKind } from "../host/config.js";
import { writeAtomically } from "../host/files.js";
import { withLock } from "../host/lock.js";
import { chromiumOption, firefoxOption, userDataDirOption, vaultOption } from "./arguments.js";
import { say } from "./output.js";
import { applyPlan } from "./setup/apply.js";
import { copyHost } from "./setup/host-copy.js";
import { hostFiles, launcherText } from "./setup/launcher.js";
import { allowedIds } from "./setup/manifest.js";
import { planManifests, type Plan, type Scope } from "./setup/plan.js";
import { readRecord, readRegistrations, writeRecord } from "./setup/record.js";
import { thisSystem, type System } from "./setup/system.js";
import { withStore } from "./vault.js";

interface InstallOptions {
  vault?: string;
  chromium: string[];
  firefox: string[];
  userDataDir: string[];
  store?: StoreKind;
  collection?: string;
}

const union = (first: string[], second: string[]): string[] => [...new Set([...first, ...second])];

/** A run with `--user-data-dir`, such as a test's, leaves the user's everyday browsers alone. */
function widenScope(earlier: Scope | null, options: InstallOptions, anyChromiumId: boolean): Scope {
  const userDataDirs = union(earlier?.userDataDirs ?? [], options.userDataDir);
  const named = options.chromium.length > 0 && options.userDataDir.length === 0;
  return {
    defaultChromium: earlier?.defaultChromium || named || (anyChromiumId && userDataDirs.length === 0),
    userDataDirs: userDataDirs.filter((folder) => existsSync(folder)),
  };
}

async function register(system: System, options: InstallOptions): Promise<{ release: string; plan: Plan }> {
  const earlier = readRecord(system);
  // Before anything is changed: a damaged registration stops the run here.
  readRegistrations(system);
  for (const folder of options.userDataDir) mkdirSync(folder, { recursive: true, mode: 0o700 });
  const release = copyHost(system, earlier?.release);
  writeAtomically(hostFiles(system).launcher, launcherText(system, process.execPath), 0o700);
  if (options.vault) {
    await updateRegistration(options.vault, (current) => ({
      ...current,
      chromium: union(current.chromium, options.chromium),
      firefox: union(current.firefox, options.firefox),
    }));
  }
  const registrations = readRegistrations(system);
  const scope = widenScope(earlier, options, allowedIds(registrations, "chromium").length > 0);
  writeRecord(system, { ...earlier, ...scope, release, node: process.execPath });
  const plan = planManifests(system, scope, registrations, existsSync);
  applyPlan(system, plan);
  return { release, plan };
}

async function install(options: InstallOptions, command: Command): Promise<void> {
  const system = thisSystem();
  const { vault, chromium, firefox, store, collection } = options;
  const aboutVault = chromium.length + firefox.length > 0 || store || collection !== undefined;
  if (!vault && (aboutVault || readRegistrations(system).length === 0)) {
    command.error("error: give --vault <name>, the name that the extension passes as keyring.vault");
  }
  if (collection === "") command.error("error: --collection needs an alias, such as default");

  const { folder } = hostFiles(system);
  const { release, plan } = await withLock(folder, () => register(system, options));
  say(`Installed the host (${release}) in ${folder}`);
  for (const { browsers, manifest, registryKey } of plan.write)
    say(`  ${browsers.join(", ")}: ${registryKey ?? manifest}`);
  if (!vault) return;

  if (store || collection) await withStore(vault, (opened) => opened.moveTo({ store, collection }));
  const now = readRegistration(vault)!;
  const ids = [...now.chromium, ...now.firefox].join(", ") || "no extension yet: add --chromium or --firefox";
  say(`Vault ${vault} (${now.store} store, ${now.collection} collection) may be opened by ${ids}`);
}

export function addInstallCommand(program: Command): void {
  program
    .command("install")
    .summary("register the native host, and let extensions open a vault")
    .description(
      "Registers the native host for this user, and lets the given extensions open the vault.\n" +
        "It adds to what is there. With no options it updates and repairs the host.",
    )
    .addOption(vaultOption("the name that the extension passes as keyring.vault"))
    .addOption(chromiumOption("an extension's id in Chrome, Chromium, Edge, Brave or Vivaldi"))
    .addOption(firefoxOption("an add-on's id in Firefox or LibreWolf"))
    .addOption(userDataDirOption("register in this Chromium user data folder, not in the default ones"))
    .addOption(
      new Option("--store <store>", "move the vault to this store; a new one is sealed").choices(["sealed", "items"]),
    )
    .option("--collection <alias>", "the Secret Service collection to use; a new vault uses default")
    .action(install);
}

import { existsSync, rmdirSync, rmSync } from "node:fs";
import type { Command } from "commander";
import { updateRegistration } from "../host/config.js";
import { withLock } from "../host/lock.js";
import { vaultFolder } from "../host/paths.js";
import { chromiumOption, firefoxOption, vaultOption } from "./arguments.js";
import { say } from "./output.js";
import { applyPlan } from "./setup/apply.js";
import { FAMILIES } from "./setup/browsers.js";
import { hostFiles } from "./setup/launcher.js";
import { planManifests } from "./setup/plan.js";
import { readRecord, readRegistrations } from "./setup/record.js";
import { thisSystem, type System } from "./setup/system.js";
import { requireVault, withStore } from "./vault.js";

interface UninstallOptions {
  vault?: string;
  chromium: string[];
  firefox: string[];
  purge?: boolean;
}

/** The registration itself stays, because it says which store and collection hold the data. */
async function revoke(vault: string, options: UninstallOptions): Promise<void> {
  const everyone = options.chromium.length + options.firefox.length === 0;
  const left = await updateRegistration(vault, (current) => {
    const stranger = FAMILIES.flatMap((family) => options[family].filter((id) => !current[family].includes(id)))[0];
    if (stranger) throw new Error(`${stranger} is not listed for the vault ${vault}. Nothing was changed.`);
    const [chromium = [], firefox = []] = FAMILIES.map((family) =>
      everyone ? [] : current[family].filter((id) => !options[family].includes(id)),
    );
    return { ...current, chromium, firefox };
  });
  const ids = [...left.chromium, ...left.firefox].join(", ") || "no extension";
  say(`Vault ${vault} may now be opened by ${ids}. Its data stays in ${vaultFolder(vault)} and the keyring.`);
}

/** Gives whether any extension still needs the host. */
function updateManifests(system: System): boolean {
  const registrations = readRegistrations(system);
  const needed = registrations.some(({ chromium, firefox }) => chromium.length + firefox.length > 0);
  const { defaultChromium = false, userDataDirs = [] } = readRecord(system) ?? {};
  const plan = planManifests(
    system,
    { defaultChromium: defaultChromium || !needed, userDataDirs },
    registrations,
    existsSync,
  );
  for (const manifest of applyPlan(system, plan)) say(`Removed ${manifest}`);
  return needed;
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds vaults.
  }
}

async function uninstall(options: UninstallOptions, command: Command): Promise<void> {
  const system = thisSystem();
  const { vault, purge } = options;
  const someIds = options.chromium.length + options.firefox.length > 0;
  if (!vault && (purge || someIds)) command.error("error: --purge, --chromium and --firefox need --vault <name>");
  if (purge && someIds) command.error("error: --purge deletes the vault for every extension, so it takes no ids");
  if (vault) requireVault(vault);

  const { folder, launcher } = hostFiles(system);
  const installed = existsSync(launcher);
  const needed = await withLock(folder, async () => {
    const vaults = readRegistrations(system).map((registration) => registration.vault);
    if (vault && purge) {
      await withStore(vault, (store) => store.destroy());
      say(`Deleted the vault ${vault}: its file, its key and its keyring items.`);
    } else for (const name of vault ? [vault] : vaults) await revoke(name, options);
    const stillNeeded = updateManifests(system);
    if (!stillNeeded) rmSync(folder, { recursive: true, force: true });
    return stillNeeded;
  });
  if (needed) return;
  removeIfEmpty(system.dataFolder);
  say(installed ? `Removed the host from ${folder}` : "The host is not installed.");
}

export function addUninstallCommand(program: Command): void {
  program
    .command("uninstall")
    .summary("take extensions' access away, and remove the host when none is left")
    .description(
      "Takes access away from the given extensions, from all of one vault's, or from all.\n" +
        "The host goes when no extension is left. The logins stay, unless --purge is given.",
    )
    .addOption(vaultOption("only this vault"))
    .addOption(chromiumOption("only this Chromium extension"))
    .addOption(firefoxOption("only this Firefox add-on"))
    .option(
      "--purge",
      "also delete the vault's file, key and keyring items for good. A browser's vault in keyring mode then opens only with its password",
    )
    .action(uninstall);
}

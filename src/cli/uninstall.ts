import type { Command } from "commander";
import { listVaults, readRegistration, vaultFolder } from "../host/index.js";
import { FAMILIES, idsOf, refuseSharedKey, revoke, uninstallHost, type Ids } from "../setup/index.js";
import { chromiumOption, firefoxOption, vaultOption } from "./arguments.js";
import { fail, say } from "./output.js";
import { requireVault, withStore } from "./vault.js";

interface UninstallOptions extends Ids {
  vault?: string;
  purge?: boolean;
}

function refuseMistypedNames(vault: string, ids: Ids): void {
  requireVault(vault);
  const listed = readRegistration(vault);
  for (const family of FAMILIES) {
    const stranger = ids[family].find((id) => !listed?.[family].includes(id));
    if (stranger) throw new Error(`${stranger} is not listed for the vault ${vault}. Nothing was changed.`);
  }
}

/** An installer speaks only for its own extensions, and others may keep their logins in the same vault. */
function refuseSharedVault(vault: string, own: Ids): void {
  const listed = readRegistration(vault);
  const others = FAMILIES.flatMap((family) => listed?.[family].filter((id) => !own[family].includes(id)) ?? []);
  if (others.length === 0) return;
  throw new Error(
    `The vault ${vault} is also used by ${others.join(", ")}, so nothing was deleted. ` +
      "Uninstall those first, or leave out --purge.",
  );
}

async function purgeVault(vault: string, installerIds?: Ids): Promise<void> {
  if (installerIds) refuseSharedVault(vault, installerIds);
  refuseSharedKey(vault);
  await withStore(vault, (store) => store.destroy());
  say(`Deleted the vault ${vault}: its file, its key and its keyring items.`);
}

async function takeAccess(vault: string, ids: Ids): Promise<void> {
  const left = idsOf(await revoke(vault, ids)).join(", ") || "no extension";
  say(`Vault ${vault} may now be opened by ${left}. Its data stays in ${vaultFolder(vault)} and the keyring.`);
}

async function uninstall(options: UninstallOptions, installerIds?: Ids): Promise<void> {
  const { vault, purge } = options;
  const { folder, host, removed, failures } = await uninstallHost(async (registrations) => {
    if (vault && purge) return purgeVault(vault, installerIds);
    for (const registration of registrations) {
      if (vault && registration.vault !== vault) continue;
      await takeAccess(registration.vault, idsOf(options).length > 0 ? options : registration);
    }
  });
  for (const manifest of removed) say(`Removed ${manifest}`);
  for (const failure of failures) fail(failure);
  if (host === "removed") say(`Removed the host from ${folder}`);
  if (host === "absent") say("The host is not installed.");
  if (host === "busy") {
    say(`No browser can start the host now, but one is still running it and holds files in ${folder}`);
    say("To remove those, close your browsers and run this again.");
  }
}

/** An installer's names are built in. They cannot be mistyped, so its `uninstall` may be run again and again. */
export function addUninstallCommand(program: Command, { installerIds }: { installerIds?: Ids } = {}): void {
  const isInstaller = installerIds !== undefined;

  function checkAndUninstall(options: UninstallOptions, command: Command): Promise<void> {
    const { vault, purge } = options;
    const hasIds = idsOf(options).length > 0;
    if (!vault && (purge || hasIds)) command.error("error: --purge, --chromium and --firefox need --vault <name>");
    if (purge && hasIds) command.error("error: --purge deletes the vault for every extension, so it takes no ids");
    if (vault && !isInstaller) refuseMistypedNames(vault, options);
    const isAbsent = isInstaller && !listVaults().includes(vault!);
    return uninstall({ ...options, purge: purge && !isAbsent }, installerIds);
  }

  const whose = isInstaller
    ? "this installer's extensions"
    : "the given extensions, from all of one vault's, or from all";
  program
    .command("uninstall")
    .summary("take extensions' access away, and remove the host when none is left")
    .description(
      `Takes access away from ${whose}.\n` +
        "The host goes when no extension is left. The logins stay, unless --purge is given.",
    )
    .addOption(vaultOption("only this vault"))
    .addOption(chromiumOption("only this Chromium extension"))
    .addOption(firefoxOption("only this Firefox add-on"))
    .option(
      "--purge",
      "also delete the vault's file, key and keyring items for good. A browser's vault in keyring mode then opens only with its password",
    )
    .action(checkAndUninstall);
}

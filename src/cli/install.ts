import { Option, type Command } from "commander";
import { listVaults, readRegistration, type StoreKind } from "../host/index.js";
import { idsOf, installHost, type HostSource, type InstallRequest } from "../setup/index.js";
import { chromiumOption, firefoxOption, userDataDirOption, vaultOption } from "./arguments.js";
import { fail, say } from "./output.js";
import { withStore } from "./vault.js";

interface InstallOptions extends InstallRequest {
  store?: StoreKind;
  collection?: string;
}

async function install(options: InstallOptions, command: Command, source: HostSource): Promise<void> {
  const { vault, store, collection } = options;
  const isAboutVault = idsOf(options).length > 0 || store || collection !== undefined;
  if (!vault && (isAboutVault || listVaults().length === 0)) {
    command.error("error: give --vault <name>, the name that the extension passes as keyring.vault");
  }
  if (collection === "") command.error("error: --collection needs an alias, such as default");

  const { release, folder, written, failures } = await installHost(options, source);
  say(`Installed the host (${release}) in ${folder}`);
  for (const { browsers, manifest, registryKey } of written) {
    say(`  ${browsers.join(", ")}: ${registryKey ?? manifest}`);
  }
  for (const failure of failures) fail(failure);
  if (!vault) return;

  if (store || collection) await withStore(vault, (opened) => opened.moveTo({ store, collection }));
  const now = readRegistration(vault)!;
  const ids = idsOf(now).join(", ") || "no extension yet: add --chromium or --firefox";
  say(`Vault ${vault} (${now.store} store, ${now.collection} collection) may be opened by ${ids}`);
}

export function addInstallCommand(program: Command, source: HostSource): void {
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
    .action((options, command) => install(options, command, source));
}

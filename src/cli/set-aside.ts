import type { Command } from "commander";
import { vaultOption } from "./arguments.js";
import { say } from "./output.js";
import { requireVault, withStore } from "./vault.js";

async function setAside({ vault, force }: { vault: string; force?: boolean }): Promise<void> {
  requireVault(vault);
  const path = await withStore(vault, (store) => store.setAside({ force }));
  if (path === null) return say(`The vault ${vault} has no sealed file. Nothing was set aside.`);
  say(`The sealed file is kept as ${path}`);
  say("Each browser that holds this vault fills a new one at its next sync.");
}

export function addSetAsideCommand(program: Command): void {
  program
    .command("set-aside")
    .summary("set aside a sealed file that cannot be opened, so that the browsers fill a new one")
    .description(
      "Renames a vault's sealed file whose key is gone, or that is damaged. The browsers then fill a new one.\n" +
        "It deletes nothing, and refuses while the file is readable or the keyring is only locked or away.",
    )
    .addOption(vaultOption("the vault").makeOptionMandatory())
    .option("--force", "go on although a collection that may hold the key stays locked or closed")
    .action(setAside);
}

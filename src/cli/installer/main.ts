// An installer's commands: the package's own, held to one vault and its extensions.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { getAsset } from "node:sea";
import type { Command } from "commander";
import { FAMILIES, shellWord, type HostSource } from "../../setup/index.js";
import { addDoctorCommand } from "../doctor.js";
import { addInstallCommand } from "../install.js";
import { nameProgram, say } from "../output.js";
import { newProgram, runProgram } from "../program.js";
import { addSetAsideCommand } from "../set-aside.js";
import { addExportCommand } from "../transfer/export.js";
import { addUninstallCommand } from "../uninstall.js";
import { settings } from "./settings.js";

const embeddedHost: HostSource = {
  isInstaller: true,
  read: () => new Map(settings.files.map((path) => [path, Buffer.from(getAsset(path))])),
};

/** The options stay, hidden, so that a command which an error advises works as it is written. */
function presetVault(command: Command): void {
  for (const option of command.options) {
    if (["vault", ...FAMILIES].includes(option.name())) option.hideHelp();
  }
  command.setOptionValue("vault", settings.vault);
  command.hook("preAction", () => {
    const { vault, purge } = command.opts();
    if (vault !== settings.vault) command.error(`error: this installer is only for the vault ${settings.vault}`);
    for (const family of FAMILIES) {
      const given: string[] = command.getOptionValue(family) ?? [];
      const stranger = given.find((id) => !settings[family].includes(id));
      if (stranger) command.error(`error: this installer is not for the extension ${stranger}`);
      if (!purge) command.setOptionValue(family, settings[family]);
    }
  });
}

/** A file manager on Linux opens no window for a program, so the desktop tells the user, if it can. */
function notify(text: string): void {
  const hasDesktop = process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (process.platform !== "linux" || !hasDesktop) return;
  spawnSync("notify-send", ["--", "Keyring host", text], { stdio: "ignore", timeout: 5000 });
}

/** A double click passes no arguments, and its window closes when the program ends. */
async function reportToUser(): Promise<void> {
  const isInstalled = !process.exitCode;
  const outcome = isInstalled
    ? `The keyring host for ${settings.vault} is installed. You can go back to your browser.`
    : `The keyring host for ${settings.vault} is not fully installed. Run this installer in a terminal to see why.`;
  if (isInstalled) say(`\n${outcome}`);
  if (!process.stdin.isTTY || !process.stdout.isTTY) return notify(outcome);
  say("Press Enter to close.");
  await Promise.race([once(process.stdin, "data"), once(process.stdin, "end")]);
  process.stdin.destroy();
}

async function main(): Promise<void> {
  const self = process.platform === "win32" ? `"${process.execPath}"` : shellWord(process.execPath);
  nameProgram(self);
  const program = newProgram(self).description(
    `Connects the vault ${settings.vault} to the OS keyring. With no command, it installs.`,
  );
  addInstallCommand(program, embeddedHost);
  addDoctorCommand(program);
  addExportCommand(program);
  addSetAsideCommand(program);
  addUninstallCommand(program, { installerIds: settings });
  program.commands.forEach(presetVault);

  const args = process.argv.slice(2);
  if (args.length > 0) return runProgram(program, args);
  await runProgram(program, ["install"]);
  await reportToUser();
}

void main();

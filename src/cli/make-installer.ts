import type { Command } from "commander";
import { idsOf, makeInstaller, type InstallerRequest } from "../setup/index.js";
import { chromiumOption, firefoxOption, vaultOption } from "./arguments.js";
import { say } from "./output.js";

const SYSTEMS: Record<string, string> = { linux: "Linux", darwin: "macOS", win32: "Windows" };

function make(options: InstallerRequest, command: Command): void {
  if (idsOf(options).length === 0) command.error("error: name an extension with --chromium <id> or --firefox <id>");
  if (options.out === "" || options.node === "") command.error("error: --out and --node must each name a file");

  const { platform, arch, nodeVersion, size } = makeInstaller(options);
  const megabytes = Math.round(size / 1e6);
  say(`Wrote ${options.out} (${megabytes} MB) for ${SYSTEMS[platform]} on ${arch}, with Node ${nodeVersion}.`);
  if (platform === "win32" && !/\.exe$/i.test(options.out)) say("Windows runs it only if its name ends in .exe.");
  if (platform !== "linux") say("Sign it before you ship it.");
  say("Give the extension its address as keyring.installUrl, so that errors send users there.");
}

export function addMakeInstallerCommand(program: Command): void {
  program
    .command("make-installer")
    .summary("write one executable that installs the host for an extension's users")
    .description("Writes one executable that installs the host for a vault and its extensions. It needs no Node.")
    .addOption(vaultOption("the name that the extension passes as keyring.vault").makeOptionMandatory())
    .addOption(chromiumOption("an extension's id in Chrome, Chromium, Edge, Brave or Vivaldi"))
    .addOption(firefoxOption("an add-on's id in Firefox or LibreWolf"))
    .option("--node <file>", "the Node binary to build on, which may be another system's; by default this one")
    .requiredOption("--out <file>", "the executable to write")
    .action(make);
}

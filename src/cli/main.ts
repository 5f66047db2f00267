#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { addDoctorCommand } from "./doctor/index.js";
import { addInstallCommand } from "./install.js";
import { printable } from "./output.js";
import { addSetAsideCommand } from "./set-aside.js";
import { RELEASE } from "./setup/host-copy.js";
import { addTransferCommands } from "./transfer/index.js";
import { addUninstallCommand } from "./uninstall.js";

const FAILED = 1;
const BAD_USAGE = 2;

const program = new Command("webext-logins")
  .description("Connects extensions that use browser.logins to the OS keyring.")
  .version(RELEASE)
  .configureOutput({ outputError: (text, write) => write(printable(text)) })
  .exitOverride();

addInstallCommand(program);
addUninstallCommand(program);
addDoctorCommand(program);
addSetAsideCommand(program);
addTransferCommands(program);

// A reader such as `head` may leave early. The command still finishes its work.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own errors.
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  else {
    console.error(`error: ${printable((error as Error).message)}`);
    process.exitCode = FAILED;
  }
}

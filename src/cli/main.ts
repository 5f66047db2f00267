#!/usr/bin/env node
import { PACKAGE_HOST } from "../setup/index.js";
import { addDoctorCommand } from "./doctor.js";
import { addInstallCommand } from "./install.js";
import { addMakeInstallerCommand } from "./make-installer.js";
import { newProgram, runProgram } from "./program.js";
import { addSetAsideCommand } from "./set-aside.js";
import { addTransferCommands } from "./transfer/index.js";
import { addUninstallCommand } from "./uninstall.js";

const program = newProgram("webext-logins");
program.description("Connects extensions that use browser.logins to the OS keyring.");

addInstallCommand(program, PACKAGE_HOST);
addUninstallCommand(program);
addDoctorCommand(program);
addSetAsideCommand(program);
addMakeInstallerCommand(program);
addTransferCommands(program);

await runProgram(program, process.argv.slice(2));

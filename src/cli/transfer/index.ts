import type { Command } from "commander";
import { addExportCommand } from "./export.js";
import { addImportCommand } from "./import.js";

export function addTransferCommands(program: Command): void {
  addImportCommand(program);
  addExportCommand(program);
}

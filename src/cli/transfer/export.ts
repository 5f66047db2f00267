import { closeSync, fsyncSync, lstatSync, openSync, rmSync, writeFileSync } from "node:fs";
import { Option, type Command } from "commander";
import { writeAtomically, type VaultStore } from "../../host/index.js";
import { LoginsError } from "../../logins/errors.js";
import { MAX_IMPORT_BYTES } from "../../logins/limits.js";
import { bareRecord } from "../../logins/record.js";
import type { LoginRecord } from "../../logins/types.js";
import { fileError } from "../../transfer/file-error.js";
import { writeLogins, type WriteFormat } from "../../transfer/index.js";
import { vaultOption } from "../arguments.js";
import { say } from "../output.js";
import { requireVault, withStore } from "../vault.js";
import { confirm, count, tell } from "./terminal.js";

interface Flags {
  vault: string;
  format?: WriteFormat;
  exact?: boolean;
  removed?: boolean;
  force?: boolean;
}

/** Whether there is a file to replace. It throws unless the user agrees to that. */
async function mayReplace(file: string, { force }: Flags): Promise<boolean> {
  const existing = lstatSync(file, { throwIfNoEntry: false });
  if (!existing) return false;
  if (!existing.isFile()) {
    throw new LoginsError("storage", `${file} exists, and is not a plain file. Choose another name.`);
  }
  if (force || (process.stdin.isTTY && (await confirm(`${file} exists. Overwrite it?`)))) return true;
  throw new LoginsError("storage", `${file} already exists. Choose another name, or pass --force to overwrite it.`);
}

/** Fails if the name has been taken since it was checked. */
function writeNewFile(file: string, content: string): void {
  const fd = openSync(file, "wx", 0o600);
  try {
    writeFileSync(fd, content);
    fsyncSync(fd);
  } catch (error) {
    rmSync(file);
    throw error;
  } finally {
    closeSync(fd);
  }
}

function warnOfCsvLosses(logins: LoginRecord[]): void {
  tell("CSV leaves out field names, use counts and earlier passwords. For a backup, export JSON.");
  const sites = logins.filter(({ origin }) => !origin.startsWith("addon:"));
  const distinct = new Set(sites.map(({ origin, username }) => `${origin}\0${username}`));
  const lost = logins.length - distinct.size;
  if (lost) {
    tell(
      `Firefox's importer will pass over ${count(lost, "login")}: it takes no addon: origin, and one login for each site and username.`,
    );
  }
}

async function readStored(store: VaultStore, { removed }: Flags): Promise<LoginRecord[]> {
  if (removed) {
    const entries = await store.listRemoved();
    return entries.map(({ login }) => login);
  }
  const { logins } = await store.readAll();
  return logins;
}

async function runExport(file: string, flags: Flags): Promise<void> {
  const format = flags.format ?? (/\.csv$/i.test(file) ? "csv" : "json");
  requireVault(flags.vault);
  const replace = file !== "-" && (await mayReplace(file, flags));
  const stored = await withStore(flags.vault, (store) => readStored(store, flags));
  const logins = stored.map(bareRecord);
  const content = writeLogins(logins, format, { exact: !!flags.exact });
  try {
    if (file === "-") process.stdout.write(content);
    else if (replace) writeAtomically(file, content);
    else writeNewFile(file, content);
  } catch (error) {
    throw fileError("write", file, error);
  }
  if (file !== "-") say(`Exported ${count(logins.length, flags.removed ? "removed login" : "login")} to ${file}.`);
  tell("Warning: the export is plaintext. Anyone who can read it has the passwords, so delete it when you are done.");
  if (flags.exact && format === "csv") tell("Do not open it in a spreadsheet, which may run a cell as a formula.");
  if (format === "csv") warnOfCsvLosses(logins);
  if (Buffer.byteLength(content) > MAX_IMPORT_BYTES) {
    tell("It is over 64 MiB. To import it, split it into parts first.");
  }
}

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("write a vault's logins to a plaintext file")
    .argument("<file>", "the file to make (- for stdout)")
    .addOption(vaultOption("the vault to export").makeOptionMandatory())
    .addOption(
      new Option("--format <format>", "by default csv for a .csv file, and otherwise json").choices(["json", "csv"]),
    )
    .option("--exact", "write CSV even if a spreadsheet would run a cell as a formula")
    .option("--removed", "export instead the logins whose keyring items another program removed in the last 30 days")
    .option("-f, --force", "overwrite the file if it exists")
    .action(runExport);
}

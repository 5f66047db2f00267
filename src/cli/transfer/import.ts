import { Option, type Command } from "commander";
import { profileAt, readProfile } from "../../firefox-profile/index.js";
import { LoginsError } from "../../logins/errors.js";
import type { ImportRow } from "../../logins/types.js";
import type { ColumnChoice, ReadResult } from "../../transfer/index.js";
import { vaultOption } from "../arguments.js";
import { requireVault, withStore } from "../vault.js";
import { columnsOption } from "./columns-option.js";
import { chooseProfile, primaryPasswords } from "./firefox-questions.js";
import { importIntoStore, type OnConflict } from "./import-into-store.js";
import { readKeyring } from "./keyring.js";
import { describeLogin, printJson, printPreview, printSummary } from "./report.js";
import { isPifFolder, readExportFile, readPifFolder } from "./source-file.js";
import { confirm, count, tell } from "./terminal.js";

const INCOMPLETE = 3;

interface Flags {
  vault?: string;
  onConflict: OnConflict;
  firefox?: boolean;
  keyring?: boolean;
  passwordStdin?: boolean;
  decodeHtml?: boolean;
  columns?: ColumnChoice;
  dryRun?: boolean;
  json?: boolean;
  showPasswords?: boolean;
  strict?: boolean;
  yes?: boolean;
}

async function readSource(source: string | undefined, flags: Flags): Promise<ReadResult & { isExport?: boolean }> {
  if (flags.keyring) {
    tell("Reading the keyring…");
    return readKeyring();
  }
  const path = source ?? (await chooseProfile(flags));
  tell(`Reading ${path}…`);
  const options = { decodeHtml: Boolean(flags.decodeHtml), columns: flags.columns };
  if (isPifFolder(path)) return { ...(await readPifFolder(path, options)), isExport: true };
  const profile = profileAt(path);
  if (profile) return readProfile(profile, primaryPasswords(flags));
  return { ...(await readExportFile(path, options)), isExport: path !== "-" };
}

function isRefused({ result }: ImportRow): boolean {
  return result === "conflict" || result === "invalid";
}

function adviseOnExport(path: string, { skipped, warnings }: ReadResult, results: ImportRow[]): void {
  const isWhole = !skipped.length && !warnings.length && !results.some(isRefused);
  const advice = isWhole
    ? "Delete it once you no longer need it."
    : "Keep it somewhere safe: the vault may not have all that is in it.";
  tell(`${path} holds passwords as plaintext. ${advice}`);
}

async function confirmKeyringImport({ logins }: ReadResult, { vault, yes }: Flags): Promise<void> {
  for (const login of logins) tell(`  ${describeLogin(login)}`);
  if (yes || (await confirm(`Import ${count(logins.length, "login")} into ${vault}?`))) return;
  throw new LoginsError("permission", "Nothing was imported. To confirm, answer y or pass --yes.");
}

async function runImport(source: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { onConflict } = flags;
  if ([source !== undefined, flags.firefox, flags.keyring].filter(Boolean).length !== 1) {
    command.error("error: give one source: a file, a Firefox profile folder, --firefox or --keyring");
  }
  const vault = flags.dryRun ? undefined : flags.vault;
  if (vault) requireVault(vault);
  else if (!flags.dryRun) command.error("error: give --vault <name>, or --dry-run to see what would be read");

  const read = await readSource(source, flags);
  if (flags.strict && read.skipped.length) process.exitCode = INCOMPLETE;
  if (!vault) return flags.json ? printJson(read, flags) : printPreview(read, flags);

  const { logins } = read;
  tell(`Found ${count(logins.length, "login")} (${read.format}).`);
  if (flags.keyring && logins.length) await confirmKeyringImport(read, flags);
  const results = logins.length
    ? await withStore(vault, (store) => importIntoStore(store, logins, { vault, onConflict }))
    : [];
  if (flags.json) printJson(read, flags, results);
  else printSummary(read, results, onConflict);

  if (!logins.length && read.skipped.length) throw new LoginsError("invalid", "None of the entries could be imported.");
  if (flags.strict && results.some(isRefused)) process.exitCode = INCOMPLETE;
  if (read.isExport && logins.length) adviseOnExport(source!, read, results);
}

export function addImportCommand(program: Command): void {
  program
    .command("import")
    .description("put logins from a file, a Firefox profile or the keyring into a vault")
    .argument("[source]", "a password manager's export (- for stdin), or a Firefox profile folder")
    .addOption(vaultOption("the vault to import into"))
    .addOption(
      new Option("--on-conflict <rule>", "what to do when the vault has a login with another password")
        .choices(["skip", "replace", "newer"])
        .default("skip"),
    )
    .addOption(columnsOption())
    .option("--firefox", "list your Firefox profiles, and ask which to import")
    .option("--keyring", "list your web passwords in the Secret Service, and ask whether to import them")
    .option("--password-stdin", "read Firefox's primary password from stdin")
    .option("--decode-html", "turn &amp; &lt; &gt; back into & < >, for old LastPass exports")
    .option("--dry-run", "show what is read, and open no vault")
    .option("--json", "print the result as JSON")
    .option("--show-passwords", "include passwords in what is printed")
    .option("--strict", `exit with ${INCOMPLETE} if any entry is skipped or in conflict`)
    .option("-y, --yes", "ask nothing: confirm --keyring, and take the default profile for --firefox")
    .addHelpText("after", "\nExit codes: 0 done, 1 failed and nothing was imported, 2 wrong usage, 3 see --strict.")
    .action(runImport);
}

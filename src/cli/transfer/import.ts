import { existsSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { Option, type Command } from "commander";
import { LoginsError } from "../../logins/errors.js";
import { readLogins, type ReadResult } from "../../transfer/index.js";
import { vaultOption } from "../arguments.js";
import { chooseProfile, primaryPasswords } from "./firefox/questions.js";
import { LOGIN_FILES } from "./firefox/records.js";
import { readProfile } from "./firefox/profile.js";
import { readKeyring } from "./keyring.js";
import { describeLogin, printJson, printPreview, printSummary } from "./report.js";
import { readSourceFile } from "./source-file.js";
import { confirm, count, tell } from "./terminal.js";
import { importIntoStore, requireVault, withStore, type OnConflict } from "./vault.js";

const INCOMPLETE = 3;

interface Flags {
  vault?: string;
  onConflict: OnConflict;
  firefox?: boolean;
  keyring?: boolean;
  passwordStdin?: boolean;
  decodeHtml?: boolean;
  dryRun?: boolean;
  json?: boolean;
  showPasswords?: boolean;
  strict?: boolean;
  yes?: boolean;
}

/** The profile that a path stands for: a folder, or one of a profile's files beside its key database. */
function profileAt(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (statSync(path).isDirectory()) return path;
  const hasKeys = ["key4.db", "key3.db"].some((name) => existsSync(`${dirname(path)}/${name}`));
  return hasKeys && [...LOGIN_FILES, "key4.db", "key3.db"].includes(basename(path)) ? dirname(path) : undefined;
}

async function readSource(source: string | undefined, flags: Flags): Promise<ReadResult & { isExport?: boolean }> {
  if (flags.keyring) {
    tell("Reading the keyring…");
    return readKeyring();
  }
  const profile = source === undefined ? await chooseProfile(flags) : profileAt(source);
  tell(`Reading ${profile ?? source}…`);
  if (profile) return readProfile(profile, primaryPasswords(flags));
  return { ...readLogins(await readSourceFile(source!), { decodeHtml: !!flags.decodeHtml }), isExport: source !== "-" };
}

async function confirmKeyringImport({ logins }: ReadResult, { vault, yes }: Flags): Promise<void> {
  for (const login of logins) tell(`  ${describeLogin(login)}`);
  if (yes || (await confirm(`Import ${count(logins.length, "login")} into ${vault}?`))) return;
  throw new LoginsError("permission", "Nothing was imported. To confirm, answer y or pass --yes.");
}

async function runImport(source: string | undefined, flags: Flags, command: Command): Promise<void> {
  const { onConflict, showPasswords = false } = flags;
  if ([source !== undefined, flags.firefox, flags.keyring].filter(Boolean).length !== 1) {
    command.error("error: give one source: a file, a Firefox profile folder, --firefox or --keyring");
  }
  const vault = flags.dryRun ? undefined : flags.vault;
  if (vault) requireVault(vault);
  else if (!flags.dryRun) command.error("error: give --vault <name>, or --dry-run to see what would be read");

  const read = await readSource(source, flags);
  if (flags.strict && read.skipped.length) process.exitCode = INCOMPLETE;
  if (!vault) return flags.json ? printJson(read, showPasswords) : printPreview(read, showPasswords);

  const { logins } = read;
  tell(`Found ${count(logins.length, "login")} (${read.format}).`);
  if (flags.keyring && logins.length) await confirmKeyringImport(read, flags);
  const results = logins.length
    ? await withStore(vault, (store) => importIntoStore(store, logins, { vault, onConflict }))
    : [];
  if (flags.json) printJson(read, showPasswords, results);
  else printSummary(read, results, onConflict);

  if (!logins.length && read.skipped.length) throw new LoginsError("invalid", "None of the entries could be imported.");
  if (flags.strict && results.some(({ result }) => result === "conflict" || result === "invalid")) {
    process.exitCode = INCOMPLETE;
  }
  if (read.isExport && logins.length)
    tell(`${source} holds passwords as plaintext. Delete it once you no longer need it.`);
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

import { join } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { METHODS } from "../../src/logins/api.js";
import { ROOT } from "./packed.js";

const ENTRIES = [
  "client",
  "background",
  "legacy",
  "public-suffix",
  "transfer",
  "secrets",
  "passkey",
  "argon2",
  "roaming",
  "ui",
];
const EXAMPLES_FILE = join(ROOT, "src/examples.ts");

/** What the examples take as given. */
const GIVEN = `
  import { connectLogins, LoginsError, type Logins } from "webext-logins";
  import { installLogins } from "webext-logins/background";
  import { experiment, loadXpcom, passwords, sdkRequire } from "webext-logins/legacy";
  import { baseDomain } from "webext-logins/public-suffix";
  import { readColumns, readLogins, writeLogins } from "webext-logins/transfer";
  import { argon2id } from "webext-logins/argon2";
  import { addPasskey, canPromptForPasskey, removePasskeys, unlockWithPasskey } from "webext-logins/passkey";
  import { roaming } from "webext-logins/roaming";
  import { connectSecrets, eraseFromStorage, type Secrets } from "webext-logins/secrets";
  import { defineLoginsElements, describeError, ENGLISH_MESSAGES } from "webext-logins/ui";
  declare const secrets: Secrets, button: HTMLButtonElement, output: HTMLElement, passphrase: string;
  declare const logins: Logins, browser: { logins: Logins }, id: string, salt: string, secret: string;
  declare const accounts: Parameters<Logins["import"]>[0], file: File, bytes: Uint8Array, showUnlockForm: () => void;`;

const pathOf = (entry) => join(ROOT, "src", entry, "index.ts");

let options, host, program, checker;
beforeAll(() => {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  options = ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options;
  host = ts.createCompilerHost(options);
  program = ts.createProgram(ENTRIES.map(pathOf), options, host);
  checker = program.getTypeChecker();
});

function exportsOf(entry) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry)));
  const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  return checker.getExportsOfModule(module).map(resolve);
}

function methods() {
  const declaration = exportsOf("client").find(({ name }) => name === "LoginsMethods");
  return checker.getDeclaredTypeOfSymbol(declaration).getProperties();
}

const textOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
const tagOf = (symbol, tag) => ts.displayPartsToString(symbol.getJsDocTags().find(({ name }) => name === tag)?.text);

/** Everything needs a description. What can be called needs its errors and an example too. */
function gapsIn(symbol) {
  const gaps = textOf(symbol) ? [] : ["description"];
  if (symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Method | ts.SymbolFlags.Variable)) {
    if (!tagOf(symbol, "throws") && !textOf(symbol).includes("never throws")) gaps.push("@throws");
    if (!tagOf(symbol, "example")) gaps.push("@example");
  }
  return gaps.map((gap) => `${symbol.name} has no ${gap}`);
}

test.each(ENTRIES)("every export of %s has a doc comment", (entry) => {
  expect(exportsOf(entry).length).toBeGreaterThan(0);
  expect(exportsOf(entry).flatMap(gapsIn)).toEqual([]);
});

test("every method has a doc comment, with its errors and an example", () => {
  expect(methods().map(({ name }) => name)).toEqual(METHODS);
  expect(methods().flatMap(gapsIn)).toEqual([]);
});

test("the examples compile", () => {
  const examples = [...ENTRIES.flatMap(exportsOf), ...methods()].map((symbol) => tagOf(symbol, "example"));
  // An example may declare a name that others take as given.
  const blocks = examples.filter(Boolean).map((example) => `{\n${example}\n}`);
  const source = ts.createSourceFile(EXAMPLES_FILE, [GIVEN, ...blocks].join("\n"), {
    languageVersion: options.target,
    impliedNodeFormat: ts.ModuleKind.ESNext,
  });
  const getSourceFile = (path, ...rest) =>
    path === EXAMPLES_FILE ? source : (program.getSourceFile(path) ?? host.getSourceFile(path, ...rest));
  const compiled = ts.createProgram([EXAMPLES_FILE], options, { ...host, getSourceFile });
  const errors = [...compiled.getSyntacticDiagnostics(source), ...compiled.getSemanticDiagnostics(source)];
  expect(errors.map((error) => ts.formatDiagnostic(error, host))).toEqual([]);
});

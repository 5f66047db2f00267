import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { importIntoStore } from "../../src/cli/transfer/import-into-store.js";
import { updateRegistration } from "../../src/host/config.js";
import { dataFolder } from "../../src/host/paths.js";
import { newRecord } from "../../src/logins/record.js";
import { startKeyring } from "../../src/testing/keyring.js";
import { runCli, runInTerminal } from "./support/cli.js";
import { LOGINS, PRIMARY_PASSWORD } from "./support/firefox-logins.js";
import { A, B, fixture, fixturePath, H, read, triples } from "./support/read.js";
import { fingerprint, scratch } from "./support/scratch.js";

let sharedKeyring;
beforeAll(async () => void (sharedKeyring = await startKeyring()));
afterAll(() => sharedKeyring?.close());

async function ownKeyring() {
  const keyring = await startKeyring();
  onTestFinished(() => keyring.close());
  return keyring;
}

async function newVault({ keyring = sharedKeyring, store = "sealed" } = {}) {
  const name = `test-${randomUUID()}`;
  await updateRegistration(name, (current) => ({ ...current, store }), dataFolder(keyring.env));
  const run = (args, input) => runCli(keyring.env, [...args, "--vault", name], input);
  return {
    name,
    run,
    import: (content, ...flags) => run(["import", "-", ...flags], content),
    exported: async (...flags) => read((await run(["export", "-", ...flags])).stdout),
  };
}

describe("import", () => {
  test("suggests deleting an export only if nothing in it is left behind", async () => {
    const vault = await newVault();
    const advice = async (content) => (await vault.run(["import", join(scratch({ a: content }), "a")])).stderr;
    expect(await advice(`${H}\n${A},u,p`)).toContain("Delete it");
    expect(await advice(`${H},pin\n${A},u,p,1`)).not.toMatch(/delete/i);
    expect(await advice(H)).not.toMatch(/delete/i);
    expect(await advice(`${H}\n${A},u,other`)).not.toMatch(/delete/i);
  });

  test("shows progress and a summary, and adds nothing the second time", async () => {
    const vault = await newVault();
    const source = join(scratch({ "a.csv": `${H}\n${A},u,hunter2\n${B},u,hunter3\n${B},v,` }), "a.csv");
    const first = await vault.run(["import", source]);
    expect(first).toEqual({
      status: 0,
      stdout: `Skipped:\n  row 4 (${B}): It has no password.\n2 added, 0 updated, 0 unchanged, 0 in conflict, 1 skipped.\n`,
      stderr: expect.stringMatching(/Reading[^]*Checked 2 of 2[^]*Storing 2 logins[^]*plaintext\. Keep it/),
    });
    expect(first.stderr).not.toContain("hunter");
    const folder = dataFolder(sharedKeyring.env);
    const sealed = () => fingerprint(folder).filter(([, , hash]) => hash);
    const before = sealed();
    expect((await vault.run(["import", source])).stdout).toContain("0 added, 0 updated, 2 unchanged");
    expect(sealed()).toEqual(before);
    expect(triples(await vault.exported())).toEqual([
      [A, "u", "hunter2"],
      [B, "u", "hunter3"],
    ]);
  });

  test("follows --on-conflict, and keeps a replaced password in the history", async () => {
    const vault = await newVault();
    const version = (password, year) => `${H},modified\n${A},u,${password},${year}-01-01`;
    await vault.import(version("first", 2020));
    expect(await vault.import(version("skipped", 2021), "--strict")).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/--on-conflict.*\n {2}row 2: .*\n.*1 in conflict/),
    });
    const older = await vault.import(version("older", 2019), "--on-conflict", "newer", "--json");
    expect(JSON.parse(older.stdout)).toMatchObject({ results: [{ result: "conflict" }], summary: { conflict: 1 } });
    await vault.import(version("newer", 2022), "--on-conflict", "newer");
    await vault.import(version("forced", 2018), "--on-conflict", "replace");
    expect((await vault.exported()).logins).toMatchObject([
      { password: "forced", history: [{ password: "newer" }, { password: "first" }] },
    ]);
  });

  test("stores nothing in a dry run, and fails if no entry is a login", async () => {
    const vault = await newVault();
    expect((await vault.import(`${H}\n${A},u,p`, "--dry-run")).status).toBe(0);
    expect(await vault.import(`${H}\n${A},u,`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/None of the entries/),
    });
    expect((await vault.exported()).logins).toEqual([]);
  });

  test("keeps a Firefox profile's ids, times and addon: credentials", async () => {
    const vault = await newVault();
    await vault.run(["import", fixturePath("firefox-153"), "--password-stdin"], PRIMARY_PASSWORD);
    expect((await vault.exported()).logins).toMatchObject(LOGINS);
  });

  test("starts again if a browser commits first, and so makes no duplicate", async () => {
    const theirs = newRecord({ origin: A, formActionOrigin: A, username: "u", password: "theirs" }, "", 1);
    const states = [
      { head: "1", logins: [] },
      { head: "2", logins: [theirs] },
    ];
    let committed;
    const store = {
      readAll: async () => states.shift(),
      commit: async (commit) => commit.after === "2" && !!(committed = commit),
    };
    const rows = await importIntoStore(store, read(`${H}\n${A},u,p\n${B},u,p`).logins, {
      vault: "v",
      onConflict: "skip",
    });
    expect(rows.map(({ result }) => result)).toEqual(["conflict", "added"]);
    expect(committed.logins).toMatchObject([{ origin: B }]);
  });
});

test("with the keyring locked, both commands fail and leave nothing behind", async () => {
  const keyring = await ownKeyring();
  const vault = await newVault({ keyring });
  await vault.import(`${H}\n${A},u,p`);
  await keyring.lock();
  const [file, failed] = [
    join(scratch(), "out.json"),
    { status: 1, stdout: "", stderr: expect.stringMatching(/error: .*keyring/i) },
  ];
  expect(await vault.import(`${H}\n${B},u,p`)).toEqual(failed);
  expect(await vault.run(["export", file])).toEqual(failed);
  expect(existsSync(file)).toBe(false);
  await keyring.unlock();
  expect(triples(await vault.exported())).toEqual([[A, "u", "p"]]);
});

test("--keyring lists web passwords, and imports them only once confirmed", async () => {
  const keyring = await ownKeyring();
  const add = (attributes, secret = "hunter2") =>
    keyring.secretTool(["store", "--label", "Item", ...Object.entries(attributes).flat()], secret);
  const form = { id: "{1}", uri: A, target_origin: B, username: "web", form_username: "user", form_password: "pass" };
  await add({ "xdg:schema": "org.epiphany.FormPassword", ...form });
  await add({
    "xdg:schema": "org.gnome.keyring.NetworkPassword",
    protocol: "https",
    server: "b.example",
    port: "443",
    user: "named",
    domain: "Staff",
  });
  await add({ protocol: "http", server: "::1", port: "8080", user: "bare" });
  await add({ protocol: "smb", server: "files.example", user: "share" });
  await add({ "xdg:schema": "org.example.Other", protocol: "https", server: "other.example", user: "other" });
  const vault = await newVault({ keyring });

  for (const answer of ["n\n", ""]) {
    const declined = await vault.run(["import", "--keyring"], answer);
    expect(declined).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a\.example {2}web[^]*Import 3 logins/),
    });
    expect(declined.stdout + declined.stderr).not.toMatch(/hunter2|share|other/);
  }
  expect((await vault.exported()).logins).toEqual([]);

  expect((await vault.run(["import", "--keyring"], "y\n")).stdout).toContain("3 added");
  expect((await vault.exported()).logins.sort((a, b) => a.username.localeCompare(b.username))).toMatchObject([
    { origin: "http://[::1]:8080", formActionOrigin: "", username: "bare", password: "hunter2" },
    { origin: B, httpRealm: "Staff", username: "named", password: "hunter2" },
    {
      id: "{1}",
      origin: A,
      formActionOrigin: B,
      username: "web",
      password: "hunter2",
      usernameField: "user",
      passwordField: "pass",
    },
  ]);
  expect((await vault.run(["import", "--keyring", "--yes"])).stdout).toContain("0 added, 0 updated, 3 unchanged");
});

describe("export", () => {
  const mode = (file) => statSync(file).mode & 0o777;

  test("gives back an imported backup byte for byte, for the user alone, with a warning", async () => {
    const [vault, file] = [await newVault(), join(scratch(), "backup")];
    await vault.import(fixture("export-v1.json"));
    expect(await vault.run(["export", file])).toEqual({
      status: 0,
      stdout: `Exported 2 logins to ${file}.\n`,
      stderr: expect.stringMatching(/plaintext/),
    });
    expect([readFileSync(file), mode(file)]).toEqual([fixture("export-v1.json"), 0o600]);
  });

  test("overwrites only if told to, and never through a link", async () => {
    const [vault, folder] = [await newVault(), scratch({ a: "mine", b: "mine" })];
    const [a, b, link] = ["a", "b", "link"].map((name) => join(folder, name));
    symlinkSync(a, link);
    const inTerminal = (answer) =>
      runInTerminal(sharedKeyring.env, ["export", b, "--vault", vault.name], [["Overwrite it?", answer]]);
    expect(await vault.run(["export", a], "y\n")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/already exists.*--force/),
    });
    expect((await vault.run(["export", link, "--force"])).status).toBe(1);
    expect((await inTerminal("\r")).status).toBe(1);
    expect([a, b].map((file) => readFileSync(file, "utf8"))).toEqual(["mine", "mine"]);

    await vault.run(["export", a, "--force"]);
    await inTerminal("y\r");
    for (const file of [a, b])
      expect([read(readFileSync(file)).format, mode(file)]).toEqual(["webext-logins-json", 0o600]);
  });

  test("writes CSV with a formula only under --exact, and says what Firefox will not take", async () => {
    const [vault, file] = [await newVault(), join(scratch(), "out.CSV")];
    await vault.import(fixture("firefox.csv"));
    expect(await vault.run(["export", file])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/formula.*JSON.*--exact/),
    });
    expect(existsSync(file)).toBe(false);
    expect((await vault.run(["export", file, "--exact"])).stderr).toMatch(/pass over 1 login:/);
    expect(readFileSync(file)).toEqual(fixture("firefox.csv"));
  });

  test("names a folder that is not there", async () => {
    expect(await (await newVault()).run(["export", join(scratch(), "no/out.json")])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Cannot write .*no such file or folder/),
    });
  });

  test("--removed gives a login whose item another program removed, and importing that restores it", async () => {
    const vault = await newVault({ store: "items" });
    await vault.import(`${H}\n${A},u,p\n${B},u,q`);
    await sharedKeyring.secretTool(["clear", "vault", vault.name, "origin", B]);
    const removed = (await vault.run(["export", "-", "--removed"])).stdout;
    expect(triples(read(removed))).toEqual([[B, "u", "q"]]);
    expect(triples(await vault.exported())).toEqual([[A, "u", "p"]]);
    await vault.import(removed);
    expect((await sharedKeyring.secretTool(["lookup", "vault", vault.name, "origin", B])).stdout).toBe("q");
  });
});

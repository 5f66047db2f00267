import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { login, newVault, ownKeyring, save } from "./support/host.js";
import { outsider } from "./support/items.js";

// The fixtures are what the first release wrote, under throwaway keys. Never make them again: add others for a new format.
// The items store was stopped between its file and its items, so that its notes of unfinished writes are frozen too.

const fixture = (name) => new URL(`fixtures/format-1-${name}`, import.meta.url);
const content = ({ label, attributes, secret }) => ({ label, attributes, secret: String(secret) });

async function restore(name) {
  const frozen = JSON.parse(readFileSync(fixture(`${name}.json`), "utf8"));
  const keyring = await ownKeyring();
  const vault = newVault(keyring, { vault: "frozen", env: { WEBEXT_LOGINS_KEYRING: name } });
  writeFileSync(join(vault.folder, "vault.json"), frozen.registration);
  copyFileSync(fixture(`${name}.sealed`), vault.file);
  for (const { label, attributes, secret } of frozen.items) {
    await keyring.secretTool(["store", `--label=${label}`, ...Object.entries(attributes).flat()], secret);
  }
  return { ...frozen, vault, other: outsider(keyring, vault) };
}

test.each(["sealed", "native", "items"])("the first release's %s store opens, and takes a commit", async (name) => {
  const { vault, expected } = await restore(name);
  const host = vault.host();
  expect(await host.secret({ create: false })).toBe(expected.secret);
  expect(await host.pull()).toEqual(expected.all);
  expect(await host.pull("commit-1")).toEqual(expected.sinceFirst);
  await save(vault.store(), [login("new")]);
  expect((await host.pull()).logins).toEqual([...expected.all.logins, login("new")]);
});

test("the first release's unfinished item writes are finished, and its removed logins are still there", async () => {
  const { vault, other, time, expected } = await restore("items");
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(time);
  expect(await vault.store().listRemoved()).toEqual(expected.removed);
  expect((await other.list({})).map(content).sort((a, b) => (a.label < b.label ? -1 : 1))).toEqual(expected.items);
});

import assert from "node:assert/strict";
import { VAULT_NAME } from "../extension/shared/vault-name.js";
import { LoginsError } from "../src/logins/errors.js";
import type { Logins } from "../src/logins/api.js";
import type { Login } from "../src/logins/types.js";
import type { ExtensionBrowser } from "../src/testing/extension-browser.js";
import type { TestKeyring } from "../src/testing/keyring.js";
import { show, step } from "./start-output.js";
import type { Stage } from "./start-stage.js";
import { storeAndReadBack, survive } from "./start-survival.js";

const MAIL = {
  origin: "https://mail.example.com",
  formActionOrigin: "https://mail.example.com",
  username: "ada",
  password: "first-password",
};
const WEBDAV = { origin: "https://dav.example.org", httpRealm: "WebDAV", username: "ada", password: "dav-password" };
const TOKEN = { httpRealm: "API token", username: "", password: "token-0123456789" };

const label = ({ origin, httpRealm, username }: Login): string =>
  [origin, httpRealm && `(${httpRealm})`, username].filter(Boolean).join(" ");
const byId = (logins: Login[]): Login[] => logins.toSorted((a, b) => a.id.localeCompare(b.id));

async function useTheApi(logins: Logins): Promise<void> {
  step("Create three logins: browser.logins.create(...)");
  const mail = await logins.create(MAIL);
  for (const login of [mail, await logins.create(WEBDAV), await logins.create(TOKEN)])
    show(`${login.id}  ${label(login)}`);

  step("Create the first again: a duplicate is refused");
  const refusal = await logins.create({ ...MAIL, password: "another" }).catch((error: unknown) => error);
  assert(refusal instanceof LoginsError && refusal.existingId === mail.id, "The duplicate was not refused.");
  show(`${refusal.code}: ${refusal.message} (existingId ${refusal.existingId})`);

  step('Update its password: update(id, { password: "second-password" })');
  const updated = await logins.update(mail.id, { password: "second-password" });
  const [earlier] = await logins.getHistory(mail.id);
  assert.equal(earlier?.password, MAIL.password);
  show(`now "${updated.password}", with "${earlier.password}" in its history`);

  const origin = `${MAIL.origin}/inbox?page=2`;
  step(`Search by a tab's URL: search({ origin: "${origin}" })`);
  const found = await logins.search({ origin });
  assert.deepEqual(found, [updated]);
  for (const login of found) show(`${label(login)}, password "${login.password}"`);
}

async function showKeyringEntry(keyring: TestKeyring): Promise<void> {
  const args = ["search", "--all", "vault", VAULT_NAME];
  const { stdout, stderr } = await keyring.secretTool(args);
  assert.match(stdout, /^secret = ./m, "secret-tool found no entry.");
  show(`$ secret-tool ${args.join(" ")}`);
  const lines = `${stdout}${stderr}`.replace(/^secret = .*/gm, "secret = (the vault's key, not shown)");
  lines.trim().split("\n").forEach(show);
}

/** Prints each step as it happens, and throws if a result is not the one that it announces. */
export async function walkThrough(stage: Stage, browser: ExtensionBrowser): Promise<void> {
  const { logins } = browser;
  await useTheApi(logins);
  const all = await storeAndReadBack(browser);

  step("Sync: the host seals the logins in a file, and keeps its key in the keyring");
  await logins.sync();
  const { sync } = await logins.getStatus();
  assert.equal(sync.pending, 0);
  show("The host has stored every change.");
  if (stage.keyring) await showKeyringEntry(stage.keyring);
  else show("The key is in this system's own keyring. secret-tool, which would show it, is for Linux.");

  await survive(stage, browser, all);

  step("Start a second, brand-new profile: the logins are restored");
  const second = await stage.openProfile(true);
  await second.logins.sync();
  const restored = await second.logins.search();
  assert.deepEqual(byId(restored), byId(await logins.search()));
  for (const login of restored) show(`${label(login)}, password "${login.password.slice(0, 24)}"`);

  step("Remove one there: remove(id). After a sync it is gone from the first profile too");
  const [removed] = await second.logins.search({ origin: WEBDAV.origin });
  await second.logins.remove(removed!.id);
  await second.logins.sync();
  await second.close();
  await logins.sync();
  assert.equal(await logins.get(removed!.id), null);
  show(`removed ${label(removed!)}; ${await logins.count()} logins are left`);
}

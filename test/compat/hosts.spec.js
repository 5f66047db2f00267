// An extension and a host are updated apart, so each must work with the other's first release.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { releasedCheckout } from "./released.js";

const VAULT = "mixed";
const options = { keyring: { vault: VAULT } };
const [KEPT, CHANGED, REMOVED, LATER] = numbered(4);

async function releasedExtension() {
  const background = `
    import { installLogins } from ${JSON.stringify(join(await releasedCheckout(), "src/background/index.ts"))};
    globalThis.logins = installLogins(${JSON.stringify(options)});`;
  return { options, install: false, connect: false, background };
}

async function installReleasedHost({ name, extensionId, profile, env }) {
  const caller =
    name === "firefox" ? ["--firefox", extensionId] : ["--chromium", extensionId, "--user-data-dir", profile];
  const cli = join(await releasedCheckout(), "dist/node/cli.js");
  execFileSync(process.execPath, [cli, "install", "--vault", VAULT, ...caller], { env });
}

/** Uses the host's key, and sends it each kind of change. Gives what the vault then holds. */
async function syncEveryKind({ logins }) {
  await logins.protect({ mode: "keyring" });
  const { rows } = await logins.import([KEPT, CHANGED, REMOVED]);
  await logins.sync();
  await logins.update(rows[1].id, { password: "t".repeat(6000) });
  await logins.remove(rows[2].id);
  await logins.sync();
  await logins.lock();
  await logins.unlock();
  return logins.search();
}

async function pullAfresh({ logins }) {
  await logins.reset();
  await logins.sync();
  return logins.search();
}

test("this extension syncs with the released host, and goes on with this host", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, host: false, extension: { options } });
  await installReleasedHost(browser);
  const expected = await syncEveryKind(browser);
  expect(await pullAfresh(browser)).toEqual(expected);

  await browser.logins.protect({ mode: "keyring" });
  await browser.logins.lock();
  await browser.installHost(VAULT);
  await browser.logins.unlock();
  const later = await browser.logins.create(LATER);
  await browser.logins.sync();
  expect(await pullAfresh(browser)).toEqual([...expected, later]);
});

test("the released extension syncs with this host", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: await releasedExtension() });
  const expected = await syncEveryKind(browser);
  expect(expected).toMatchObject([KEPT, { password: "t".repeat(6000) }]);
  expect(await pullAfresh(browser)).toEqual(expected);
});

import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { releasedCheckout } from "../compat/released.js";
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));
const LOCKED = { code: "locked" };
const HOUR = 3_600_000;

const optionsFor = (vault) => ({ protection: "keyring", autoLockMinutes: 15, keyring: { vault, sync: false } });

/** Release 0.1.0 did not record which of the host's vaults made the key. */
async function releasedExtension(options) {
  const background = `
    import { installLogins } from ${JSON.stringify(join(await releasedCheckout(), "src/background/index.ts"))};
    globalThis.logins = installLogins(${JSON.stringify(options)});`;
  return { options, install: false, connect: false, background };
}

/** Both of these last until the background restarts. */
function moveClock(milliseconds) {
  const { now } = Date;
  Date.now = () => now() + milliseconds;
}

function fillDisk() {
  globalThis.refusedWrites = 0;
  IDBObjectStore.prototype.put = Cache.prototype.put = () => {
    globalThis.refusedWrites++;
    throw new DOMException("The disk is full.", "QuotaExceededError");
  };
}

test("a keyring vault outlives a rename, and its idle lock holds", async ({ launch, keyring }) => {
  const browser = await launch({ keyring, extension: await releasedExtension(optionsFor("old")) });
  const login = await browser.logins.create(numbered(1)[0]);
  async function expectToReopen() {
    await browser.logins.lock();
    await browser.logins.unlock();
    expect(await browser.logins.search()).toEqual([login]);
  }
  const uninstallOld = () =>
    promisify(execFile)(process.execPath, [CLI, "uninstall", "--vault", "old"], { env: browser.env });

  await test.step("it opens after a rename, while the host allows the old name", async () => {
    await browser.restart({ extension: { options: optionsFor("new") } });
    expect(await browser.logins.search()).toEqual([login]);
  });

  await test.step("without the old name, the error names the rename", async () => {
    await uninstallOld();
    await browser.logins.lock();
    await expect(browser.logins.unlock()).rejects.toMatchObject({
      code: "keyring",
      message: expect.stringMatching(/^keyring.vault is now "new", but this vault's key was made under "old"/),
    });
  });

  await test.step("protect() moves it to the new name", async () => {
    await browser.installHost("old");
    await expectToReopen();
    await browser.logins.protect({ mode: "keyring" });
    await uninstallOld();
    await expectToReopen();
  });

  await test.step("a clock that is set back locks it", async () => {
    await browser.background.evaluate(moveClock, -HOUR);
    await expect(browser.logins.count()).rejects.toMatchObject(LOCKED);
    await browser.restartBackground();
    await expect(browser.logins.count()).rejects.toMatchObject(LOCKED);
    await browser.logins.unlock();
  });

  await test.step("the idle lock holds when it cannot be written", async () => {
    await browser.background.evaluate(fillDisk);
    await browser.background.evaluate(moveClock, HOUR);
    await expect(browser.logins.count()).rejects.toMatchObject(LOCKED);
    await expect(browser.logins.count()).rejects.toMatchObject(LOCKED);
    expect(await browser.background.evaluate(() => globalThis.refusedWrites)).toBeGreaterThan(0);
    await browser.restartBackground();
    await expect(browser.logins.count()).rejects.toMatchObject(LOCKED);
    await expectToReopen();
  });
});

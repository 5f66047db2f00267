import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";
import { openElements, withElements } from "./extension.js";

const PASSPHRASE = "maple otter canyon drum";
const twice = (passphrase) => ({ "New passphrase": passphrase, "Repeat the passphrase": passphrase });

const GATE_ALONE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Gate</title>
  <style>:root { color-scheme: light dark } body { margin: 0 }</style>
  <logins-gate></logins-gate><script src="page.js"></script>`;

test("roaming is started, offered to a device that has not joined, changed and stopped", async ({ launch }) => {
  const browser = await launch({ extension: withElements({ roams: true, files: { "gate.html": GATE_ALONE } }) });
  const login = await browser.logins.create(numbered(1)[0]);
  const user = await openElements(browser);

  await user.press("Turn on roaming");
  await user.reaches("start-roaming", "once on each device");
  await user.submit(twice(PASSPHRASE));
  await user.reaches("roaming-on", "Roaming is on");

  await test.step("with what the first device wrote, an empty vault is as a second device", async () => {
    const area = await user.realm.evaluate(() => chrome.storage.sync.get(null));
    await user.press("Turn off roaming");
    await user.sees("This device keeps what it has");
    await browser.logins.reset();
    await user.realm.evaluate((area) => chrome.storage.sync.set(area), area);
    await user.reaches("roaming-available", "Your other device has logins");
    await user.press("Forgot the passphrase?");
    await user.reaches("roaming-forgot", "This deletes the roaming copy");
  });

  await test.step("a gate with no settings beside it makes the offer itself", async () => {
    await browser.closeTabs();
    const atGate = await openElements(browser, "gate.html");
    await atGate.reaches("roaming-banner", "Your other device has logins");
    await atGate.press("Enter the passphrase");
    await atGate.submit({ Passphrase: "not it" });
    await atGate.sees("That is not the passphrase");
    await atGate.submit({ Passphrase: PASSPHRASE });
    await expect.poll(() => browser.logins.search()).toEqual([login]);
    await expect.poll(atGate.names).toEqual([]);
  });

  const joined = await openElements(browser);
  await joined.press("Change passphrase");
  await joined.submit(twice(`${PASSPHRASE} two`));
  await joined.sees("will ask for the new passphrase");
});

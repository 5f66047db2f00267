import browser, { type Permissions } from "webextension-polyfill";
import { readPreference } from "../shared/preferences.js";

/** Both browsers warn of this permission, so it is optional: an update that required it would wait for the user. */
export const CLIPBOARD_ACCESS: Permissions.Permissions = { permissions: ["clipboardWrite"] };

/** The name of the alarm, and of a key in `storage.session` that tells it from one left by an earlier session. */
const CLEARING = "clear-clipboard";

/** In a page that has copied a password. The alarm outlasts the page. */
export async function scheduleClearing(): Promise<void> {
  const seconds = await readPreference("clipboardSeconds");
  if (!seconds) return cancelClearing();
  await Promise.all([
    browser.storage.session.set({ [CLEARING]: true }),
    browser.alarms.create(CLEARING, { when: Date.now() + seconds * 1000 }),
  ]);
}

/** In a page that has copied something else. */
export async function cancelClearing(): Promise<void> {
  await browser.alarms.clear(CLEARING);
}

/** A service worker has no clipboard, so in Chromium a hidden page does it. */
async function emptyClipboard(): Promise<void> {
  const { offscreen } = chrome;
  if (!offscreen) return navigator.clipboard.writeText("");
  await offscreen.createDocument({
    url: "empty-clipboard.html",
    reasons: ["CLIPBOARD"],
    justification: "Removes a copied password from the clipboard.",
  });
  await offscreen.closeDocument();
}

async function clearIfDue(): Promise<void> {
  const { [CLEARING]: isFromThisSession } = await browser.storage.session.get(CLEARING);
  if (isFromThisSession && (await browser.permissions.contains(CLIPBOARD_ACCESS))) await emptyClipboard();
}

/** In the background. */
export function serveClearing(): void {
  browser.alarms.onAlarm.addListener(({ name }) => {
    if (name === CLEARING) void clearIfDue();
  });
}

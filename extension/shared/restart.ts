import browser from "webextension-polyfill";
import { openManagerFor } from "./arrival.js";

const NOTE = "reopenKeyring";

/** Chromium gives a running background no `connectNative` when the permission is granted. A reload closes every page. */
export async function restartForKeyring(): Promise<void> {
  await browser.storage.local.set({ [NOTE]: true });
  browser.runtime.reload();
}

/** In the background: brings the user back to where they were. */
export async function resumeAfterRestart(): Promise<void> {
  if (!(await browser.storage.local.get(NOTE))[NOTE]) return;
  await browser.storage.local.remove(NOTE);
  await openManagerFor("settings");
}

import { installLogins } from "webext-logins/background";

/** Set by the build. */
declare const HEARTBEAT_URL: string;

const logins = installLogins({ keyring: { vault: "idle" } });

// Neither a timer nor a fetch keeps a background awake, so the beats end when the browser stops it.
setInterval(async () => {
  await fetch(`${HEARTBEAT_URL}/beat`, { mode: "no-cors" });
}, 250);

chrome.runtime.onInstalled.addListener(async () => {
  await logins.create({ httpRealm: "API", username: "", password: "token" });
  await chrome.tabs.create({ url: "page.html" });
});

// The only new code: it gives the files in lib/ the globals that they were written for.
import { installLogins } from "webext-logins/background";
import { loadXpcom, sdkRequire } from "webext-logins/legacy";

installLogins({ addonId: "feed-reader@example.test" });

// The build turns each `require` in lib/ into this.
globalThis.sdkRequire = sdkRequire;

async function start() {
  Object.assign(globalThis, await loadXpcom());
  return { account: await import("./lib/account.js"), feeds: await import("./lib/feeds.js") };
}

// Try it in the background's console: (await addon).feeds.list()
globalThis.addon = start();

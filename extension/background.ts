import browser from "webextension-polyfill";
import { argon2id } from "webext-logins/argon2";
import { installLogins } from "webext-logins/background";
import { baseDomain } from "webext-logins/public-suffix";
import { roaming } from "webext-logins/roaming";
import { serveClearing } from "./clipboard/clearing.js";
import { resumeAfterRestart } from "./shared/restart.js";
import { VAULT_NAME } from "./shared/vault-name.js";

installLogins({ keyring: { vault: VAULT_NAME }, baseDomain, kdf: argon2id, roaming });
serveClearing();

browser.runtime.onInstalled.addListener(() => void resumeAfterRestart());

// Firefox lists the consent to hand logins to the host apart from the permission. Taking it back must stop sync.
browser.permissions.onRemoved.addListener((removed) => {
  if ((removed as { data_collection?: string[] }).data_collection?.includes("authenticationInfo")) {
    void browser.permissions.remove({ permissions: ["nativeMessaging"] });
  }
});

import { checkText } from "../logins/check.js";
import { invalid } from "../logins/errors.js";
import { readBoolean, readChoice, readFields, readString } from "../logins/input.js";
import type { InstallOptions } from "../logins/options.js";
import { VAULT_NAME } from "../protocol/host.js";
import { PROTECTIONS } from "./key-options.js";

const OPTIONS: (keyof InstallOptions)[] = [
  "protection",
  "keyring",
  "contentScripts",
  "autoLockMinutes",
  "addonId",
  "baseDomain",
  "kdf",
  "roaming",
  "debug",
  "browser",
];

/** It becomes a link, so it must be nothing that runs. */
const WEB_OR_OWN_PAGE = /^(https?|[a-z-]+-extension):\/\/\S+$/;

/** A misspelt option would quietly give less protection than was asked for, so it throws. */
export function checkInstallOptions(options: InstallOptions): void {
  readFields(options, "options", OPTIONS);
  const { protection = "device", contentScripts = "none", autoLockMinutes = 1, keyring, addonId, baseDomain } = options;
  readChoice(protection, "protection", PROTECTIONS);
  readChoice(contentScripts, "contentScripts", ["none", "same-origin"]);
  if (!(Number.isFinite(autoLockMinutes) && autoLockMinutes > 0)) {
    throw invalid("autoLockMinutes", "autoLockMinutes must be a number above 0.");
  }
  if (addonId !== undefined && !checkText(addonId, "addonId")) throw invalid("addonId", "addonId must not be empty.");
  if (baseDomain !== undefined && typeof baseDomain !== "function") {
    throw invalid("baseDomain", "baseDomain must be a function. Import it from webext-logins/public-suffix.");
  }
  if (options.kdf !== undefined && typeof options.kdf?.derive !== "function") {
    throw invalid("kdf", "kdf must be argon2id, imported from webext-logins/argon2.");
  }
  if (options.roaming !== undefined && typeof options.roaming?.attach !== "function") {
    throw invalid("roaming", "roaming must be the one that webext-logins/roaming exports.");
  }
  if (keyring === undefined) {
    if (protection === "keyring") throw invalid("keyring", 'protection: "keyring" needs the keyring option.');
    return;
  }
  checkKeyringOptions(keyring);
}

function checkKeyringOptions(keyring: unknown): void {
  const fields = readFields(keyring, "keyring", ["vault", "sync", "live", "installUrl"]);
  const { vault, sync = true, live = false, installUrl } = fields;
  if (!VAULT_NAME.test(readString(vault, "vault"))) {
    throw invalid("vault", "A vault's name has letters, digits and . _ @ -, and starts with a letter or digit.");
  }
  readBoolean(sync, "sync");
  readBoolean(live, "live");
  if (installUrl !== undefined && !WEB_OR_OWN_PAGE.test(readString(installUrl, "installUrl"))) {
    throw invalid("installUrl", "installUrl must be a whole URL of a web page, or of a page of the extension.");
  }
}

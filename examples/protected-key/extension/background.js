globalThis.importScripts?.("webext-logins.js", "webext-logins-extras.js");

const { installLogins, argon2id, roaming } = globalThis.webextLogins;
installLogins({ protection: "password", kdf: argon2id, roaming });

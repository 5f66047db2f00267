import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { CHROMIUM_ID, login, newVault, save, sharedKeyring, ownKeyring } from "../host/support/host.js";
import { filesHolding } from "../support/file-search.js";

// The cells of "The host's copy" in SECURITY.md.

const shared = sharedKeyring();

/** Each store gets a login of its own, because they share the keyring. */
async function stored(store, keyring = shared) {
  const record = login(store);
  const vault = newVault(keyring, { store });
  await save(vault.store(), [record]);
  return { vault, parts: [record.origin, record.username, record.password] };
}

/** gnome-keyring stores an attribute's value as its MD5. */
function shownIn(folder, texts) {
  const md5 = (text) => createHash("md5").update(text).digest("hex");
  return texts.filter((text) => filesHolding([folder], [text, md5(text)]).length > 0);
}

describe.each(["sealed", "items"])("%s", (store) => {
  test("the host's files show the vault's name and extensions, and no part of a login", async () => {
    const { vault, parts } = await stored(store);
    expect(shownIn(vault.data, [vault.name, CHROMIUM_ID, ...parts])).toEqual([vault.name, CHROMIUM_ID]);
  });
});

test.each([
  ["sealed", "no part of a login", 0],
  ["items", "origins and usernames, and no password", 2],
])("%s: a locked keyring's file adds %s", async (store, _, count) => {
  const { vault, parts } = await stored(store);
  await shared.lock();
  expect(shownIn(dirname(shared.file), [vault.name, ...parts])).toEqual([vault.name, ...parts.slice(0, count)]);
});

test("a keyring with an empty password protects nothing on disk", async () => {
  const keyring = await ownKeyring({ password: "" });
  const { parts } = await stored("items", keyring);
  expect(shownIn(keyring.env.XDG_DATA_HOME, parts)).toEqual(parts);
});

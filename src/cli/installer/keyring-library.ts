// Takes the place of @napi-rs/keyring in an installer's commands, which must work when no host is installed.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getAsset } from "node:sea";
import type * as Library from "@napi-rs/keyring";
import { removeFolder } from "../../setup/index.js";
import { settings } from "./settings.js";

/** A system loads a library only from a file. Windows then keeps that file from being removed. */
function load(): typeof Library {
  const asset = settings.files.find((path) => path.endsWith(".node"));
  if (!asset) throw new Error("An installer for Linux holds no keyring library.");
  const folder = mkdtempSync(join(tmpdir(), "webext-logins-"));
  try {
    const file = join(folder, "keyring.node");
    writeFileSync(file, Buffer.from(getAsset(asset)));
    const addon = { exports: {} };
    process.dlopen(addon, file);
    return addon.exports as typeof Library;
  } finally {
    removeFolder(folder);
  }
}

export const { AsyncEntry } = load();

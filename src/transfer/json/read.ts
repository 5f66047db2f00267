import type { Collector } from "../collector.js";
import { damaged, encrypted, EXPORT_AGAIN, unsupported, USE_PROFILE } from "../refusals.js";
import { JSON_FORMATS } from "./managers.js";
import { OWN_FORMAT, readOwnJson, readOwnLogins } from "./own.js";
import { list, object } from "./values.js";

/** A title above a CSV header may start with a bracket too. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*(["}]|$)|\[\s*([{[\]"]|$))/.test(text);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's message quotes the text around the fault, which may be a password.
    const [, position, line] =
      /(?:at position (\d+)(?: \(line.*)?|line (\d+) column \d+ of the JSON data)$/.exec((error as Error).message) ??
      [];
    const at = line ?? (position && text.slice(0, Number(position)).replace(/[^\n]+/g, "").length + 1);
    throw damaged(`The file is not valid JSON${at ? `, from line ${at}` : ""}.`);
  }
}

/** Reads the items into `collector`, and gives the format's name. */
export function readJson(text: string, collector: Collector): string {
  const parsed = parse(text);
  const root = object(parsed);
  if (root.format === OWN_FORMAT) {
    readOwnJson(root, collector);
    return "webext-logins-json";
  }
  // What `JSON.stringify(await browser.logins.search())` gives.
  if (list(parsed).some((item) => object(item).origin && object(item).password)) {
    readOwnLogins(list(parsed), collector);
    return "json";
  }
  if (root.encrypted === true) throw encrypted(root.vaults ? "Proton Pass export" : "Bitwarden export");
  if ("nextId" in root || list(root.logins).some((item) => object(item).encryptedPassword)) {
    throw unsupported(`This is Firefox's logins.json, which is encrypted. Export CSV from Firefox, or ${USE_PROFILE}.`);
  }
  for (const { format, items, toEntry } of JSON_FORMATS) {
    const found = items(root);
    found?.forEach((item, index) => collector.add(index + 1, toEntry(object(item))));
    if (found) return format;
  }
  throw unsupported(
    "This JSON file is not from Bitwarden, Proton Pass, 1Password or webext-logins, " +
      `nor in the Credential Exchange Format. ${EXPORT_AGAIN}`,
  );
}

import type { Fields } from "../../logins/input.js";
import { UNREAD, type Collector } from "../collector.js";
import { holdsValue } from "../entry.js";
import {
  damaged,
  encrypted,
  EXPORT_AGAIN,
  MAX_ENTRIES,
  tooManyEntries,
  unsupported,
  USE_PROFILE,
} from "../refusals.js";
import { unknownFields, type JsonFormat } from "./format.js";
import { bitwarden } from "./formats/bitwarden.js";
import { credentialExchange } from "./formats/credential-exchange.js";
import { enpass } from "./formats/enpass.js";
import { keeper } from "./formats/keeper.js";
import { joinPifItems, onePif, onePux, PIF_SEPARATOR } from "./formats/one-password.js";
import { protonPass } from "./formats/proton-pass.js";
import { OWN_FORMAT, readOwnJson, readOwnLogins } from "./own.js";
import { refuseOversizeJson } from "./size.js";
import { list, object, stateOf } from "./values.js";

/** The first that finds its items in a file reads it. */
const FORMATS = [onePif, onePux, credentialExchange, protonPass, keeper, enpass, bitwarden];

/** A title above a CSV header may start with a bracket too. */
export function looksLikeJson(text: string): boolean {
  return /^\s*(\{\s*(["}]|$)|\[\s*([{[\]"]|$))/.test(text);
}

function parse(text: string): unknown {
  refuseOversizeJson(text);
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

function readItems(root: Fields, items: unknown[], format: JsonFormat, collector: Collector): void {
  if (items.length > MAX_ENTRIES) throw tooManyEntries();
  let row = 0;
  for (const item of items.map(object)) {
    const state = stateOf(item);
    let unread = unknownFields(item, format.knownInItem);
    for (const entry of format.toEntries(item)) {
      entry.leftOut = state ?? entry.leftOut;
      entry.unread = unread.concat(entry.unread ?? []);
      collector.add(++row, entry);
      unread = [];
    }
  }
  for (const { name, value } of unknownFields(root, format.knownInRoot)) {
    if (holdsValue(value)) collector.warn(UNREAD, undefined, name);
  }
}

/** Reads the items into `collector`, and gives the format's name. */
export function readJson(text: string, collector: Collector): string {
  const parsed = parse(PIF_SEPARATOR.test(text) ? joinPifItems(text) : text);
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
  for (const format of FORMATS) {
    const items = format.items(root);
    if (!items) continue;
    readItems(root, items, format, collector);
    return format.format;
  }
  throw unsupported(
    "This JSON file is not from Bitwarden, Proton Pass, 1Password, Enpass, Keeper or webext-logins, " +
      `nor in the Credential Exchange Format. ${EXPORT_AGAIN}`,
  );
}

import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import type { Login } from "../../logins/types.js";
import { SCHEMA, type Attributes, type ItemContent } from "../keyring/secret-service.js";

export const LOGIN_SCHEMA = "org.webextlogins.Login";
export const MARKER_SCHEMA = "org.webextlogins.Marker";
export const KEY_ATTRIBUTES = ["origin", "username", "httpRealm", "formActionOrigin"] as const;
/** Providers and users may add others, which mean nothing to us. */
const OWN_ATTRIBUTES: readonly string[] = ["id", ...KEY_ATTRIBUTES, "encoding"];
const MAX_LABEL_LENGTH = 200;

/**
 * A gnome-keyring with an empty password mangles control characters, backslashes and outer spaces when it reloads,
 * and KeePassXC expands placeholders such as `{TITLE}` and `{REF:...}`.
 */
const FRAGILE = /[\p{Cc}\\]|^\s|\s$|\{[A-Za-z][\w-]*[:}]/u;

/**
 * D-Bus cannot carry a lone surrogate. KeePassXC drops control characters, non-characters and a byte order mark from
 * an attribute, and refuses one that holds a reference. Each is written as U+FFFD and four hex digits, as is U+FFFD.
 */
const FRAGILE_IN_ATTRIBUTE = /[\p{Cc}\p{Cs}\ufeff\ufffd-\uffff]|\{(?=REF:)/giu;

const escapeAttribute = (text: string): string =>
  text.replace(FRAGILE_IN_ATTRIBUTE, (unit) => `\ufffd${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

const unescapeAttribute = (text: string): string =>
  text.replace(/\ufffd([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** An item's attributes, as a login would hold them. */
export function readAttributes({ attributes }: ItemContent): Attributes {
  return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name, unescapeAttribute(value)]));
}

/** As it is after a trip through UTF-8. */
const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, "\ufffd");

function nameOf({ username, origin }: Login): string {
  const name = username ? `${username} at ${origin}` : origin;
  return wellFormed(name.slice(0, MAX_LABEL_LENGTH)).replace(/[\p{Cc}{}]/gu, " ");
}

export function toItem(vault: string, login: Login): ItemContent {
  const attributes: Attributes = { [SCHEMA]: LOGIN_SCHEMA, vault, id: escapeAttribute(login.id) };
  for (const name of KEY_ATTRIBUTES) {
    const value = login[name];
    if (value !== null) attributes[name] = escapeAttribute(value);
  }
  let secret = Buffer.from(login.password);
  if (FRAGILE.test(login.password)) {
    attributes.encoding = "base64";
    secret = Buffer.from(secret.toString("base64"));
  }
  return { label: `${nameOf(login)} (${vault})`, attributes, secret };
}

export function sameAttributes(a: ItemContent, b: ItemContent): boolean {
  return OWN_ATTRIBUTES.every((name) => a.attributes[name] === b.attributes[name]);
}

export function sameContent(a: ItemContent, b: ItemContent): boolean {
  return sameAttributes(a, b) && a.secret.equals(b.secret);
}

/** Whether one write turns `item` into `wanted`. KeePassXC can add and change an item's attributes, but not drop one. */
export function isOneWriteAway(item: ItemContent, wanted: ItemContent): boolean {
  const dropsAttribute = OWN_ATTRIBUTES.some((name) => name in item.attributes && !(name in wanted.attributes));
  return sameAttributes(item, wanted) || (item.secret.equals(wanted.secret) && !dropsAttribute);
}

/** KeePassXC shows these among an item's attributes, and refuses a write that has them. */
const COMPUTED_ATTRIBUTES = ["Uuid", "Path", "TOTP"];

/** `wanted`'s attributes, with those that others added to `item`. */
export function withForeignAttributes(wanted: ItemContent, item: ItemContent): Attributes {
  const foreign = Object.entries(item.attributes).filter(
    ([name]) => ![...OWN_ATTRIBUTES, ...COMPUTED_ATTRIBUTES].includes(name),
  );
  return { ...Object.fromEntries(foreign), ...wanted.attributes };
}

/** Equal for items with the same content. It is a hash of a password, so it belongs in the sealed file alone. */
export function fingerprint({ attributes, secret }: ItemContent): string {
  const values = JSON.stringify(OWN_ATTRIBUTES.map((name) => attributes[name]));
  return createHash("sha256").update(values).update(secret).digest("base64");
}

function decodeBase64(text: string): string | undefined {
  const bare = text.replace(/\r?\n/g, "");
  const bytes = Buffer.from(bare, "base64");
  return bytes.toString("base64") === bare && isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
}

/**
 * What an item's secret may mean, the likeliest first; nothing if it is not text. An editor such as Seahorse changes
 * the secret and leaves `encoding` as it was, so where the item had that before, the secret may not be base64 at all.
 */
export function readPasswords({ attributes, secret }: ItemContent, previous?: Login): string[] {
  if (!isUtf8(secret)) return [];
  const literal = secret.toString();
  const decoded = attributes.encoding === "base64" ? decodeBase64(literal) : undefined;
  if (previous && (decoded ?? literal) === wellFormed(previous.password)) return [previous.password];
  if (decoded === undefined) return [literal];
  if (!previous || !FRAGILE.test(previous.password)) return [decoded];
  // A password that is base64 by chance decodes to noise.
  return /[^\P{C}\t\r\n]/u.test(decoded) ? [literal, decoded] : [decoded, literal];
}

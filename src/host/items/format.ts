import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import type { Login } from "../../logins/types.js";
import { SCHEMA, type Attributes, type ItemContent } from "../keyring/secret-service.js";

export const LOGIN_SCHEMA = "org.webextlogins.Login";
export const KEY_ATTRIBUTES = ["origin", "username", "httpRealm", "formActionOrigin"] as const;
/** Providers and users may add others, which mean nothing to us. */
const OWN_ATTRIBUTES: readonly string[] = ["id", ...KEY_ATTRIBUTES, "encoding"];
const MAX_LABEL_LENGTH = 200;

/**
 * A gnome-keyring with an empty password mangles control characters, backslashes and outer spaces when it reloads,
 * and KeePassXC expands placeholders such as `{TITLE}` and `{REF:...}`.
 */
const FRAGILE = /[\p{Cc}\\]|^\s|\s$|\{[A-Za-z][\w-]*[:}]/u;

/** As it is after a trip through UTF-8. */
const wellFormed = (text: string): string => text.replace(/\p{Cs}/gu, "\ufffd");

export function toItem(vault: string, login: Login): ItemContent {
  const attributes: Attributes = { [SCHEMA]: LOGIN_SCHEMA, vault, id: wellFormed(login.id) };
  for (const name of KEY_ATTRIBUTES) if (login[name] !== null) attributes[name] = wellFormed(login[name]);
  let secret = Buffer.from(login.password);
  if (FRAGILE.test(login.password)) {
    attributes.encoding = "base64";
    secret = Buffer.from(secret.toString("base64"));
  }
  const name = `${login.username ? `${login.username} at ` : ""}${login.origin}`.slice(0, MAX_LABEL_LENGTH);
  return { label: `${wellFormed(name).replace(/[\p{Cc}{}]/gu, " ")} (${vault})`, attributes, secret };
}

export function sameAttributes(a: ItemContent, b: ItemContent): boolean {
  return OWN_ATTRIBUTES.every((name) => a.attributes[name] === b.attributes[name]);
}

export function sameContent(a: ItemContent, b: ItemContent): boolean {
  return sameAttributes(a, b) && a.secret.equals(b.secret);
}

/** `wanted`'s attributes, with those that others added to `item`. */
export function withForeignAttributes(wanted: ItemContent, item: ItemContent): Attributes {
  const foreign = Object.entries(item.attributes).filter(([name]) => !OWN_ATTRIBUTES.includes(name));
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
  if (decoded === undefined) return [literal];
  if (!previous || !FRAGILE.test(previous.password) || decoded === previous.password) return [decoded];
  // A password that is base64 by chance decodes to noise.
  return /[^\P{C}\t\r\n]/u.test(decoded) ? [literal, decoded] : [decoded, literal];
}

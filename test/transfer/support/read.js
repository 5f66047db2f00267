import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readLogins } from "../../../src/transfer/index.js";

export const H = "url,username,password";
export const A = "https://a.example";
export const B = "https://b.example";

export const fixturePath = (name) => join(import.meta.dirname, "../fixtures", name);
export const fixture = (name) => readFileSync(fixturePath(name));

/** Text as UTF-8, any other value but bytes as JSON. */
export function toBytes(content) {
  return content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
}

export const read = (content, options) => readLogins(toBytes(content), options);
export const triples = ({ logins }) => logins.map(({ origin, username, password }) => [origin, username, password]);
export const skips = ({ skipped }) => skipped.map(({ row, reason }) => `${row}: ${reason}`);

/** The error that reading gives. */
export function refusal(content) {
  try {
    read(content);
  } catch (error) {
    return error;
  }
  throw new Error("The file was read.");
}

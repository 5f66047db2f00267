import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

function formsOf(needle) {
  if (typeof needle !== "string") return [{ needle, encoding: "bytes", bytes: needle }];
  return [
    { needle, encoding: "utf8", bytes: Buffer.from(needle) },
    { needle, encoding: "utf16le", bytes: Buffer.from(needle, "utf16le") },
    // IndexedDB's keys are big-endian in Chromium.
    { needle, encoding: "utf16be", bytes: Buffer.from(needle, "utf16le").swap16() },
  ];
}

/** Each `{ needle, encoding, file }` under `folders` whose name or content holds one of `needles`: texts or bytes. */
export function filesHolding(folders, needles) {
  const forms = needles.flatMap(formsOf);
  return folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .flatMap(({ parentPath, name }) => {
      const file = join(parentPath, name);
      const haystack = Buffer.concat([Buffer.from(file), readFileSync(file)]);
      return forms.filter(({ bytes }) => haystack.includes(bytes)).map(({ bytes, ...form }) => ({ ...form, file }));
    });
}

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export function filesHolding(folder, needles) {
  const forms = needles.flatMap((needle) =>
    typeof needle === "string" ? [needle, Buffer.from(needle, "utf16le")] : [needle],
  );
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : []))
    .filter((file) => {
      const bytes = readFileSync(file);
      return forms.some((form) => bytes.includes(form));
    });
}

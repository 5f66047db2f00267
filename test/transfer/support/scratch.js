import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { writeFolder } from "./old-profiles.js";

/** A folder with these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "transfer-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return writeFolder(folder, files);
}

/** Every file under a folder, with its time and a hash. */
export function fingerprint(folder) {
  return readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const [path, stats] = [join(folder, name), statSync(join(folder, name))];
      return [name, stats.mtimeMs, stats.isFile() && createHash("sha256").update(readFileSync(path)).digest("hex")];
    });
}

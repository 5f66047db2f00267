import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** Every file under a folder, as a relative path. The links that say a browser is running are no files. */
export function filesIn(folder, within = "") {
  let entries;
  try {
    entries = readdirSync(join(folder, within), { withFileTypes: true });
  } catch (error) {
    if (error.code === "ENOENT") return [];
    throw error;
  }
  return entries.flatMap((entry) => {
    const path = join(within, entry.name);
    if (entry.isDirectory()) return filesIn(folder, path);
    return entry.isFile() ? [path] : [];
  });
}

/** Changes when any file of the browser's databases does. */
function databaseState(profile) {
  const files = filesIn(profile).filter((file) => /IndexedDB|\/idb\//.test(file));
  return files.map((file) => `${file} ${statSync(join(profile, file), { throwIfNoEntry: false })?.mtimeMs}`).join();
}

function copyFiles(profile) {
  const copy = mkdtempSync(join(dirname(profile), "copy-"));
  for (const file of filesIn(profile)) {
    mkdirSync(dirname(join(copy, file)), { recursive: true });
    try {
      copyFileSync(join(profile, file), join(copy, file));
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
    }
  }
  return copy;
}

/** Copies a profile as it is at this moment, running or not. The copy is deleted along with the browser's folders. */
export function copyProfile({ profile }) {
  for (;;) {
    const before = databaseState(profile);
    const copy = copyFiles(profile);
    if (databaseState(profile) === before) return copy;
  }
}

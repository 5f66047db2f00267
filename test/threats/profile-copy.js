import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, statSync, truncateSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { filesHolding } from "../support/file-search.js";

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
  // Chromium writes a cache's index late, and tells a stale one by file times, which a copy does not keep.
  for (const file of filesIn(profile).filter((path) => !path.endsWith("the-real-index"))) {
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

/** Cuts each database log of a copy back to the length that it has in an earlier copy. Gives how many got shorter. */
export function cutLogsBack(copy, earlier) {
  const logs = filesIn(copy).filter((file) => /IndexedDB.*\.log$|\/idb\/.*-wal$/.test(file));
  const lengthIn = (folder, file) => statSync(join(folder, file), { throwIfNoEntry: false })?.size ?? 0;
  const grown = logs.filter((file) => lengthIn(copy, file) > lengthIn(earlier, file));
  for (const file of grown) truncateSync(join(copy, file), lengthIn(earlier, file));
  return grown.length;
}

/** The files that hold either half of a secret, since a block of a log or database may end in the middle of it. */
export function filesWithSecret(folder, base64) {
  const bytes = Buffer.from(base64, "base64");
  const halves = [bytes.subarray(0, bytes.length / 2), bytes.subarray(bytes.length / 2)];
  return [...new Set(filesHolding([folder], [base64, ...halves]).map(({ file }) => relative(folder, file)))];
}

/** As `copyProfile`, but it gives Chromium, which erases on a thread of its own, up to five seconds to drop a secret. */
export async function copyOnceErased(browser, secret) {
  const deadline = Date.now() + 5000;
  for (;;) {
    const copy = copyProfile(browser);
    if (browser.name !== "chromium" || Date.now() > deadline || !filesWithSecret(copy, secret).length) return copy;
    await sleep(100);
  }
}

/** The ciphertext, in base64, of the password's wrap or the first passkey's. The background needs `RAW_ROWS`. */
export function storedWrap(browser, field) {
  return browser.background.evaluate(async (field) => {
    const { row } = await globalThis.raw((store) => store.get("header"));
    const [wrap] = [row[field]].flat();
    return btoa(String.fromCharCode(...new Uint8Array(wrap.data)));
  }, field);
}

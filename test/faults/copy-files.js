import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const inFolder = (folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []);

/** Firefox scrambles a database's name, but keeps its letters. */
const isSpareFile = (path) => /weerbaepxst/.test(basename(path));

/** The files and folders of a closed profile that make up one copy: "main" or "spare". */
export function pathsOfCopy({ name, profile }, copy) {
  if (name === "chromium") {
    const buckets = inFolder(join(profile, "Default/WebStorage")).map((bucket) => join(bucket, "IndexedDB"));
    return (copy === "main" ? [join(profile, "Default/IndexedDB")] : buckets).filter(existsSync);
  }
  const origins = inFolder(join(profile, "storage/default")).filter((path) => /moz-extension[^^]*$/.test(path));
  return origins
    .flatMap((origin) => inFolder(join(origin, "idb")))
    .filter((path) => isSpareFile(path) === (copy === "spare"));
}

/** The copy's files whose paths match, the largest first. */
export function filesOfCopy(browser, copy, pattern) {
  const under = (path) => (statSync(path).isDirectory() ? inFolder(path).flatMap(under) : [path]);
  const files = pathsOfCopy(browser, copy).flatMap(under);
  return files
    .filter((path) => pattern.test(path) && statSync(path).size)
    .sort((a, b) => statSync(b).size - statSync(a).size);
}

export function deleteCopy(browser, copy) {
  for (const path of pathsOfCopy(browser, copy)) rmSync(path, { recursive: true });
}

/** Keeps the copy's files in `folder`, and gives a function that puts them back. */
export function backUpCopy(browser, copy, folder) {
  const paths = pathsOfCopy(browser, copy);
  rmSync(folder, { recursive: true, force: true });
  paths.forEach((path, index) => cpSync(path, join(folder, `${index}`), { recursive: true }));
  return () => {
    const places = pathsOfCopy(browser, copy);
    deleteCopy(browser, copy);
    paths.forEach((path, index) => {
      // A bucket that was made anew has another folder.
      const target = existsSync(dirname(path)) ? path : places[index];
      if (target) cpSync(join(folder, `${index}`), target, { recursive: true });
    });
  };
}

const flipBit = (file, where) => {
  const bytes = readFileSync(file);
  bytes[Math.floor(where * bytes.length)] ^= 0x10;
  writeFileSync(file, bytes);
};
const cutShort = (file, where) => truncateSync(file, Math.floor(where * statSync(file).size));

const IN_A_FILE = {
  chromium: {
    "a bit flipped in the log": [/\.log$/, flipBit],
    "a bit flipped in a table": [/\.ldb$/, flipBit],
    "a bit flipped in the MANIFEST": [/MANIFEST/, flipBit],
    "a table cut short": [/\.ldb$/, cutShort],
    "an empty CURRENT": [/CURRENT$/, (file) => truncateSync(file)],
    "the log cut short": [/\.log$/, cutShort],
    "a blob file missing": [/\.blob\//, (file) => rmSync(file)],
    "a blob file cut short": [/\.blob\//, cutShort],
    "a bit flipped in a blob file": [/\.blob\//, flipBit],
  },
  firefox: {
    "a bit flipped in the database": [/\.sqlite$/, flipBit],
    "the database cut short": [/\.sqlite$/, cutShort],
    "the database's header garbled": [/\.sqlite$/, (file) => flipBit(file, 0)],
    "a bit flipped in the log": [/-wal$/, flipBit],
    "the log cut short": [/-wal$/, cutShort],
    "a blob file missing": [/\.files\/\d+$/, (file) => rmSync(file)],
    "a blob file cut short": [/\.files\/\d+$/, cutShort],
  },
};

export const damageKinds = (browserName) => ["deleted", ...Object.keys(IN_A_FILE[browserName])];

/** Damages a copy's largest file of that kind, at `where` from 0 to 1. False if the copy has no such file just now. */
export function damageCopy(browser, copy, kind, where = 0.5) {
  if (kind === "deleted") return pathsOfCopy(browser, copy).length > 0 && (deleteCopy(browser, copy), true);
  const [pattern, damage] = IN_A_FILE[browser.name][kind];
  const [file] = filesOfCopy(browser, copy, pattern);
  if (file) damage(file, where);
  return file !== undefined;
}

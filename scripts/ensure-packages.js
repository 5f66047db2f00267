// Plain JavaScript, because it runs before anything that could load TypeScript is installed.
import { spawnSync } from "node:child_process";
import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";

function installedVersion(folder) {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).version;
  } catch {
    return undefined;
  }
}

/** The packages of the lock file that are absent or at another version. Optional ones may be for another system. */
function stalePackages() {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  return Object.entries(packages)
    .filter(([folder, { version, optional }]) => {
      const installed = installedVersion(folder);
      return folder !== "" && installed !== version && !(optional && installed === undefined);
    })
    .map(([folder]) => folder.split("node_modules/").at(-1));
}

function fail(message) {
  console.error(message);
  process.exit(1);
}

const stale = stalePackages();
if (stale.length > 0) {
  const names = stale.length > 3 ? `${stale.slice(0, 3).join(", ")} and ${stale.length - 3} more` : stale.join(", ");
  // npm ci would empty the folder behind the link, which other checkouts use.
  if (lstatSync("node_modules", { throwIfNoEntry: false })?.isSymbolicLink()) {
    fail(`node_modules is a link to a folder that lacks ${names}. Run "npm ci" there, or remove the link.`);
  }
  console.log(`Installing npm packages (${names})`);
  // No package needs an install script, and our own "prepare" would build what the caller is about to build.
  const command = "npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund";
  if (spawnSync(command, { shell: true, stdio: "inherit" }).status !== 0) fail(`"${command}" failed.`);
}

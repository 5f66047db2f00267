import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const VAULT = "webext-logins-manager";

/** Lends a copy of the manager that has its optional permissions from the start: a headless Chromium cannot be asked. */
export async function useGrantedBuild(use) {
  const folder = mkdtempSync(join(tmpdir(), "manager-"));
  cpSync("dist/chromium", folder, { recursive: true });
  const file = join(folder, "manifest.json");
  const { optional_permissions: optional, ...manifest } = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...manifest, permissions: [...manifest.permissions, ...optional] }));
  await use(folder);
  rmSync(folder, { recursive: true });
}

/** Runs in a page of the manager: brings forward the alarm that a copied password has set. */
export async function ringClearingAlarm() {
  const { name } = await chrome.alarms.get("clear-clipboard");
  await chrome.alarms.create(name, { when: Date.now() });
}

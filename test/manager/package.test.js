import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { strFromU8, unzipSync } from "fflate";
import { afterAll, beforeAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "manager-zips-"));
let output;

beforeAll(async () => {
  output = (await promisify(execFile)(process.execPath, ["--import", "tsx", "scripts/package.ts", folder])).stdout;
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

function unpack(target) {
  const zip = readdirSync(folder).find((name) => name.endsWith(`-${target}.zip`));
  const files = unzipSync(readFileSync(join(folder, zip)));
  return { files, manifest: JSON.parse(strFromU8(files["manifest.json"])) };
}

test("web-ext lint finds nothing", () => {
  expect(output).toMatch(/errors\s+0\s+notices\s+0\s+warnings\s+0/);
});

test.each(["chromium", "firefox"])("the %s zip is whole, asks for little, and can reach no network", (target) => {
  const { files, manifest } = unpack(target);
  const named = JSON.stringify(manifest).match(/[\w/]+\.(js|html|png)/g);
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining([...named, "manager.js", "reader-worker.js", "_locales/en/messages.json"]),
  );
  expect(strFromU8(files["THIRD-PARTY-NOTICES.txt"])).toMatch(/^preact .*^webextension-polyfill /ms);
  const offscreen = target === "chromium" ? ["offscreen"] : [];
  expect(manifest.permissions).toEqual(["activeTab", "alarms", ...offscreen, "storage", "unlimitedStorage"]);
  expect(manifest.optional_permissions).toEqual(["clipboardWrite", "nativeMessaging"]);
  expect(
    Object.keys(manifest).filter((key) => /^host_permissions|content_scripts|web_accessible|externally/.test(key)),
  ).toEqual([]);
  expect(manifest.content_security_policy.extension_pages).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none)')+$/);
});

test("each browser gets only its own keys, and Firefox a declaration of what goes to the host", () => {
  const chromium = unpack("chromium").manifest;
  const firefox = unpack("firefox").manifest;
  expect(chromium.background).toEqual({ service_worker: "background.js" });
  expect(chromium).not.toHaveProperty("browser_specific_settings");
  expect(firefox.background).toEqual({ scripts: ["background.js"] });
  expect(firefox.browser_specific_settings.gecko.data_collection_permissions).toEqual({
    required: ["none"],
    optional: ["authenticationInfo"],
  });
});

import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { chromium, type BrowserContext } from "@playwright/test";
import type { Environment } from "./browser-home.js";
import { findBrowser } from "./find-browser.js";

type PersistentOptions = NonNullable<Parameters<typeof chromium.launchPersistentContext>[1]>;

export interface ChromiumOptions extends Omit<PersistentOptions, "env"> {
  /** The folder of an unpacked extension. */
  extension: string;
  /** The user data folder. */
  profile: string;
  /** From `browserEnvironment`. */
  env: Environment;
}

const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings"];
/** An extension's id is hexadecimal, written with these digits. */
const ID_DIGITS = "abcdefghijklmnop";
const ID_LENGTH = 32;

/** As text, because Chromium allows comments in a manifest, so it need not be JSON. */
function readManifest(extension: string): string {
  const manifest = join(extension, "manifest.json");
  if (!existsSync(manifest)) throw new Error(`There is no manifest.json in ${resolve(extension)}. Build it first.`);
  return readFileSync(manifest, "utf8");
}

/** The id that Chromium gives an unpacked extension: a hash of its manifest's key or, without one, of its path. */
export function chromiumExtensionId(extension: string): string {
  const key = /"key"\s*:\s*"([\w+/=]{100,})"/.exec(readManifest(extension))?.[1];
  const path = Buffer.from(realpathSync.native(extension), process.platform === "win32" ? "utf16le" : "utf8");
  const source = key ? Buffer.from(key, "base64") : path;
  const hexDigits = createHash("sha256").update(source).digest("hex").slice(0, ID_LENGTH);
  return Array.from(hexDigits, (digit) => ID_DIGITS[parseInt(digit, 16)]).join("");
}

/** Starts Chromium with one extension, headless unless told otherwise. */
export async function launchChromium({ extension, profile, ...options }: ChromiumOptions): Promise<BrowserContext> {
  const folder = realpathSync.native(extension);
  if (folder.includes(",")) throw new Error(`Chromium cannot load an extension from a path with a comma: ${folder}`);
  if (!readManifest(folder).includes('"service_worker"')) {
    throw new Error(`The manifest in ${folder} has no background.service_worker. Is this the build for Chromium?`);
  }
  return chromium.launchPersistentContext(profile, {
    ...options,
    executablePath: options.executablePath ?? findBrowser("chromium", chromium.executablePath()),
    args: [...QUIET, `--disable-extensions-except=${folder}`, `--load-extension=${folder}`, ...(options.args ?? [])],
  });
}

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Environment } from "./browser-home.js";

// The same path from src/testing/ and from dist/node/.
const CLI = fileURLToPath(new URL("../../dist/node/cli.js", import.meta.url));

/** Runs `webext-logins install` with these arguments, as a user would, but in a throwaway home. */
export async function registerHost(env: Environment, args: string[]): Promise<void> {
  if (!existsSync(CLI)) throw new Error(`${CLI} is missing. Build the package first.`);
  await promisify(execFile)(process.execPath, [CLI, "install", ...args], { env });
}

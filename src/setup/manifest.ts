import { readFileSync } from "node:fs";
import type { Registration } from "../host/config.js";
import { HOST_NAME } from "../protocol/host.js";
import type { Family } from "./browsers.js";
import { hostFiles } from "./launcher.js";
import type { System } from "./system.js";

export const ALLOW_LIST = { chromium: "allowed_origins", firefox: "allowed_extensions" } as const;

/** How a browser names an extension, in a manifest and in the host's arguments. */
export function callerName(family: Family, id: string): string {
  return family === "chromium" ? `chrome-extension://${id}/` : id;
}

/** One host serves every vault, so a manifest lists all their extensions. The host keeps each to its own vault. */
export function allowedIds(registrations: Registration[], family: Family): string[] {
  return [...new Set(registrations.flatMap((registration) => registration[family]))].sort();
}

/** The launcher that a manifest on disk names. Undefined if the manifest is absent or cannot be read. */
export function launcherOf(manifest: string): string | undefined {
  try {
    const { path } = JSON.parse(readFileSync(manifest, "utf8"));
    return typeof path === "string" ? path : undefined;
  } catch {
    return undefined;
  }
}

export function hostManifest(system: System, family: Family, ids: string[]): Record<string, unknown> {
  return {
    name: HOST_NAME,
    description: "Keeps extensions' logins in the OS keyring",
    path: hostFiles(system).launcher,
    type: "stdio",
    [ALLOW_LIST[family]]: ids.map((id) => callerName(family, id)),
  };
}

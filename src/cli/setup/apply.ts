import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "../../host/files.js";
import { hostFiles } from "./launcher.js";
import type { Plan } from "./plan.js";
import { removeRegistryKey, setRegistryKey } from "./registry.js";
import type { System } from "./system.js";

/** A manifest that leads to another data folder's host is not ours to remove. */
function isOurs(system: System, manifest: string): boolean {
  try {
    return JSON.parse(readFileSync(manifest, "utf8")).path === hostFiles(system).launcher;
  } catch (error) {
    return error instanceof SyntaxError;
  }
}

/** Carries out a plan, and gives the manifests that it removed. */
export function applyPlan(system: System, { write, clear }: Plan): string[] {
  for (const { manifest, content, registryKey } of write) {
    mkdirSync(dirname(manifest), { recursive: true, mode: 0o700 });
    writeAtomically(manifest, `${JSON.stringify(content, null, 2)}\n`);
    if (registryKey) setRegistryKey(registryKey, manifest);
  }
  const ours = clear.filter(({ manifest }) => isOurs(system, manifest));
  for (const { registryKey } of ours) if (registryKey) removeRegistryKey(registryKey);
  const removed = [...new Set(ours.map(({ manifest }) => manifest))];
  for (const manifest of removed) rmSync(manifest);
  return removed;
}

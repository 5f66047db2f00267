import { existsSync } from "node:fs";
import { join } from "node:path";
import { HOST_NAME } from "../../protocol/host.js";
import { BROWSERS, type Family } from "../browsers.js";
import type { System } from "../system.js";
import { warning, type Check } from "./check.js";

/** Only warnings: a leftover folder does not prove that the browser is in use, and a portal may well work. */
export function findSandboxes({ platform, home }: System, families: Family[]): Check[] {
  if (platform !== "linux") return [];
  const checks: Check[] = [];
  for (const { name, snap, flatpak } of BROWSERS.filter(({ family }) => families.includes(family))) {
    if (snap && existsSync(join(home, "snap", snap))) {
      const message = `${name} is installed as a Snap, which can start the host only through a desktop portal.`;
      const undo = `flatpak permission-set webextensions ${HOST_NAME} snap.${snap} yes`;
      checks.push(
        warning(
          "sandbox",
          message,
          `Allow it when asked, or use a ${name} that is no Snap. To undo a refusal: ${undo}`,
        ),
      );
    }
    if (flatpak && existsSync(join(home, ".var", "app", flatpak))) {
      const message = `${name} is installed as a Flatpak, which cannot start the host by default.`;
      checks.push(
        warning("sandbox", message, `Use a ${name} that is no Flatpak, or set up xdg-native-messaging-proxy.`),
      );
    }
  }
  return checks;
}

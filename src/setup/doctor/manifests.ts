import { existsSync, readFileSync } from "node:fs";
import { errorCode } from "../../host/files.js";
import { ALLOW_LIST } from "../manifest.js";
import type { Plan } from "../plan.js";
import { registryKeyHolds } from "../registry.js";
import { shellWord } from "../launcher.js";
import { fault, INSTALL, ok, type Check } from "./check.js";

function checkManifest(
  { browsers, family, manifest, registryKey, content }: Plan["write"][number],
  fix: string,
): Check {
  const who = browsers.join(", ");
  const broken = (problem: string): Check => fault("manifest", "hostMissing", `${who}: ${problem}`, fix);
  if (registryKey && !registryKeyHolds(registryKey, manifest)) {
    return broken(`${registryKey} does not name ${manifest}`);
  }
  if (!existsSync(manifest)) return broken(`${manifest} is missing.`);
  let found: Record<string, unknown>;
  try {
    found = { ...JSON.parse(readFileSync(manifest, "utf8")) };
  } catch (error) {
    return broken(`${manifest} cannot be read (${errorCode(error) ?? "it is not JSON"}).`);
  }
  const wrong = ["name", "type", "path"].find((key) => found[key] !== content[key]);
  if (wrong) return broken(`"${wrong}" in ${manifest} is ${JSON.stringify(found[wrong])}, not "${content[wrong]}".`);

  const listed = found[ALLOW_LIST[family]];
  const absent = (content[ALLOW_LIST[family]] as string[]).filter(
    (id) => !Array.isArray(listed) || !listed.includes(id),
  );
  if (absent.length === 0) return ok("manifest", `${who}: ${registryKey ?? manifest}`);
  // Firefox does not tell an extension which of the two it is.
  const reason = family === "firefox" ? "hostMissing" : "hostForbidden";
  return fault("ids", reason, `${who}: ${manifest} does not allow ${absent.join(", ")}`, fix);
}

/** Compares what each browser will find with what `install` would write. */
export function checkManifests({ write }: Plan): Check[] {
  return write.map((place) => {
    const custom = place.browsers.includes("--user-data-dir");
    return checkManifest(place, custom ? `${INSTALL} --user-data-dir ${shellWord(place.needs!)}` : INSTALL);
  });
}

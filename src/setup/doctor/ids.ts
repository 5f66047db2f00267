import { listVaults, readRegistration, type Registration } from "../../host/config.js";
import { FAMILIES, type Family } from "../browsers.js";
import { shellWord } from "../launcher.js";
import { allowedIds } from "../manifest.js";
import { idsOf } from "../uninstall.js";
import { fault, INSTALL, ok, warning, type Check } from "./check.js";

/** What the user expects to work. */
export interface Expected extends Record<Family, string[]> {
  vault?: string;
}

/** The registrations that can be read, and a fault for each that cannot. */
export function inspectRegistrations(): { registrations: Registration[]; faults: Check[] } {
  const registrations: Registration[] = [];
  const faults: Check[] = [];
  for (const vault of listVaults()) {
    try {
      registrations.push(readRegistration(vault)!);
    } catch (error) {
      faults.push({ ...fault("ids", "hostFailed", (error as Error).message), vault });
    }
  }
  return { registrations, faults };
}

/** `registrations` are those that were asked about. */
export function checkIds(registrations: Registration[], expected: Expected): Check[] {
  const install = (vault = "NAME", ids = "--chromium ID --firefox ID"): string => `${INSTALL} --vault ${vault} ${ids}`;
  const scope = expected.vault ? `the vault ${expected.vault}` : "any vault";
  const unlisted = FAMILIES.flatMap((family) =>
    expected[family]
      .filter((id) => !allowedIds(registrations, family).includes(id))
      .map((id) => {
        const fix = install(expected.vault, `--${family} ${shellWord(id)}`);
        return fault("ids", "hostForbidden", `${id} may not open ${scope}.`, fix);
      }),
  );
  if (registrations.flatMap(idsOf).length === 0) {
    if (unlisted.length > 0) return unlisted;
    return [fault("ids", "hostForbidden", `No extension may open ${scope}.`, install(expected.vault))];
  }
  const listed = registrations.map((registration) => {
    const { vault } = registration;
    const ids = idsOf(registration).join(", ");
    const check = ids ? ok("ids", ids) : warning("ids", "No extension may open it.", install(vault));
    return { ...check, vault };
  });
  return [...listed, ...unlisted];
}

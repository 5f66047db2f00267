import { HOST_NAME } from "../protocol/host.js";
import { BROWSERS, type Browser, type Family } from "./browsers.js";
import { pathsOf, type System } from "./system.js";

/** Where one or more browsers find the host's manifest. */
export interface Place {
  browsers: string[];
  family: Family;
  manifest: string;
  /** On Windows: the key whose default value is the manifest's path. */
  registryKey?: string;
  /** The place is used only while this folder exists. */
  needs?: string;
}

const FILE = `${HOST_NAME}.json`;

function placeOf(system: System, browser: Browser): Place {
  const { join } = pathsOf(system);
  const { name, family, always, linux, darwin, win32 } = browser;
  const common = { browsers: [name], family };
  if (system.platform === "win32") {
    const registryKey = `HKCU\\Software\\${win32}\\NativeMessagingHosts\\${HOST_NAME}`;
    return { ...common, manifest: join(system.dataFolder, "host", family, FILE), registryKey };
  }
  const onMac = system.platform === "darwin";
  const onLinux = linux.startsWith("~/") ? join(system.home, linux.slice(2)) : join(system.configHome, linux);
  const folder = onMac ? join(system.home, "Library/Application Support", darwin) : onLinux;
  const hosts = family === "firefox" && !onMac ? "native-messaging-hosts" : "NativeMessagingHosts";
  return { ...common, manifest: join(folder, hosts, FILE), ...(!always && { needs: folder }) };
}

/** The place of every known browser. Browsers that read the same one share an entry. */
export function defaultPlaces(system: System): Place[] {
  const places = new Map<string, Place>();
  for (const browser of BROWSERS) {
    const place = placeOf(system, browser);
    const key = place.registryKey ?? place.manifest;
    const shared = places.get(key);
    if (shared) shared.browsers.push(browser.name);
    else places.set(key, place);
  }
  return [...places.values()];
}

/** The place of a Chromium-based browser that is started with `--user-data-dir`. */
export function userDataPlace(system: System, folder: string): Place {
  const manifest = pathsOf(system).join(folder, "NativeMessagingHosts", FILE);
  return { browsers: ["--user-data-dir"], family: "chromium", manifest, needs: folder };
}

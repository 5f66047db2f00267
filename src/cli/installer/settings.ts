import { getAsset } from "node:sea";
import { SETTINGS_ASSET, type InstallerSettings } from "../../setup/index.js";

/** What `make-installer` built into this executable. */
export const settings: InstallerSettings = JSON.parse(getAsset(SETTINGS_ASSET, "utf8"));

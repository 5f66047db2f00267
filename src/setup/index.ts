// Installs, checks and removes the native host, and makes installers. It prints nothing: commands do that.
export { FAMILIES } from "./browsers.js";
export { removeFolder } from "./busy-files.js";
export { adoptDataFolder } from "./data-folder.js";
export { fault, type Check } from "./doctor/check.js";
export { examine, type Examination } from "./doctor/examine.js";
export type { HostSource } from "./host-copy.js";
export { installHost, type InstallRequest } from "./install.js";
export { makeInstaller, type InstallerRequest, type InstallerSettings } from "./installer/make.js";
export { shellWord } from "./launcher.js";
export { SETTINGS_ASSET } from "./names.js";
export { PACKAGE_HOST } from "./package-host.js";
export { RELEASE } from "./release.js";
export { idsOf, refuseSharedKey, revoke, uninstallHost, type Ids } from "./uninstall.js";

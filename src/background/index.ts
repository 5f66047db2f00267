export { installLogins } from "./install.js";
export { LoginsError } from "../logins/errors.js";
export type { Logins } from "../logins/api.js";
export type { InstallOptions, KeyringOptions } from "../logins/options.js";

export { connectLogins, type ConnectOptions } from "./connect.js";
export { LoginsError } from "../logins/errors.js";
export type { Cause, ErrorCode, ErrorData, ErrorDetails, Fix, KeyringReason } from "../logins/errors.js";
export type { EventArguments, Logins, LoginsEvent, LoginsEvents, LoginsMethods } from "../logins/api.js";
export type { InstallOptions, Kdf, KeyringOptions, RoamingOption } from "../logins/options.js";
export type * from "../logins/types.js";

export { connectSecrets } from "./connect.js";
export { eraseFromStorage } from "./erase.js";
export type { MigrateOptions, Secrets, SecretStorage } from "./types.js";

/** The name under which the host keeps this extension's logins. */
export const VAULT_NAME = "webext-logins-manager";

import { addonOrigin } from "../logins/origin.js";
import type { Tables } from "../vault/keeper.js";
import type { Service } from "./service.js";

/** The origin of the extension's own credentials. It runs before every call on the logins, in that call's transaction. */
export async function settleOwnOrigin(service: Service, tables: Tables): Promise<string> {
  return tables.store.meta.ownOrigin ?? addonOrigin(service.options.addonId);
}

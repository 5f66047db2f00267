import { checkListedOrigin } from "../logins/check.js";
import { readBoolean } from "../logins/input.js";
import { TABLES } from "../vault/page.js";
import { canSee, checkOrigin } from "./access.js";
import type { CallContext } from "./methods.js";

/** The key of an origin's entry in the never-save list, loaded. */
async function loadKey({ store, scope }: CallContext, given: unknown): Promise<string> {
  const origin = checkListedOrigin(given);
  checkOrigin(scope, origin);
  const key = TABLES.disabled + origin;
  await store.loadKeys([key]);
  return key;
}

export async function getSavingEnabled(context: CallContext, origin: unknown): Promise<boolean> {
  const key = await loadKey(context, origin);
  return !context.store.get(key);
}

export async function setSavingEnabled(context: CallContext, origin: unknown, enabled: unknown): Promise<void> {
  const key = await loadKey(context, origin);
  const isEnabled = readBoolean(enabled, "enabled");
  context.store.set(key, isEnabled ? undefined : true);
}

export async function getDisabledOrigins({ store, scope }: CallContext): Promise<string[]> {
  await store.loadPrefix(TABLES.disabled);
  const origins: string[] = [];
  store.scan(TABLES.disabled, (_, key) => origins.push(key.slice(TABLES.disabled.length)));
  return origins.filter((origin) => canSee(scope, origin)).sort();
}

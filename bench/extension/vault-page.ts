import { connectLogins } from "webext-logins";
import { connectSecrets } from "webext-logins/secrets";
import { SECRET_REALM } from "../../src/logins/reserved.js";
import { serve } from "./serve.js";
import { meanOfPasses } from "./timing.js";

const NAMES = Array.from({ length: 10 }, (_, index) => `secret-${index}`);
const logins = connectLogins();
const secrets = connectSecrets(logins);
/** What each secret was last set to. */
const values = new Map<string, string>();

function newValue(name: string): string {
  values.set(name, crypto.randomUUID());
  return values.get(name)!;
}

function expectValue(name: string, value: unknown): void {
  if (value !== values.get(name)) throw new Error(`${name} has the wrong value.`);
}

async function getSecret(name: string): Promise<void> {
  expectValue(name, await secrets.get(name));
}

async function searchLogin(username: string): Promise<void> {
  const [login] = await logins.search({ httpRealm: SECRET_REALM, username });
  expectValue(username, login?.password.slice(1, -1));
}

function storeLogin(username: string): Promise<unknown> {
  return logins.store({ httpRealm: SECRET_REALM, username, password: `"${newValue(username)}"` });
}

/** Each gives the mean time of a call. */
const tasks = {
  "secrets.get": (): Promise<number> => meanOfPasses(NAMES, getSecret),
  search: (): Promise<number> => meanOfPasses(NAMES, searchLogin),
  "secrets.set": (): Promise<number> => meanOfPasses(NAMES, (name) => secrets.set(name, newValue(name))),
  store: (): Promise<number> => meanOfPasses(NAMES, storeLogin),
};

export type PageTasks = typeof tasks;
serve("page", tasks);
void chrome.runtime.sendMessage("ready");

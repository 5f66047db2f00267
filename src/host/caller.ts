import { keyringError } from "../logins/errors.js";
import { readRegistration } from "./config.js";

export interface Caller {
  browser: "chromium" | "firefox";
  id: string;
}

/** Chromium passes the extension's origin. Firefox passes the path of the host's manifest, then the add-on's id. */
export function readCaller([first = "", second]: string[]): Caller | undefined {
  const origin = /^chrome-extension:\/\/([a-p]{32})\/?$/.exec(first);
  if (origin) return { browser: "chromium", id: origin[1]! };
  return second && first.endsWith(".json") ? { browser: "firefox", id: second } : undefined;
}

/** Throws unless the caller is listed for the vault. The answer does not tell whether the vault exists. */
export function admit(caller: Caller | undefined, vault: string): void {
  const registration = readRegistration(vault);
  if (!caller) throw keyringError("hostForbidden", "The host was not started by a browser for an extension.");
  const { browser, id } = caller;
  if (registration?.[browser].includes(id)) return;
  throw keyringError(
    "hostForbidden",
    `This extension may not open vault ${vault}. Run: npx webext-logins install --vault ${vault} --${browser} ${/^[\w.@-]+$/.test(id) ? id : JSON.stringify(id)}`,
  );
}

import { keyringError } from "../logins/errors.js";
import { advisedError, installArguments, type Extension } from "../protocol/advice.js";
import { readRegistration } from "./config.js";

/** The extension for which a browser started the host. */
export type Caller = Extension;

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
  if (registration?.[caller.browser].includes(caller.id)) return;
  const text = `This extension may not open vault ${vault}. Run`;
  throw advisedError("hostForbidden", text, installArguments(vault, caller));
}

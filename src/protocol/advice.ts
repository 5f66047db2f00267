// The one place that words a command for a user. A message that advises one ends with ": " and the command.
import { keyringError, type KeyringReason, type LoginsError } from "../logins/errors.js";

/** Without `--no-install`, npx would fetch and run whatever the registry has under this name. */
export const PROGRAM = "npx --no-install webext-logins";

/** The program as a host of any release names it. Release 0.1.0 leaves out `--no-install`. */
const ANY_PROGRAM = /npx (?:--no-install )?webext-logins(?:@latest)?/g;

/** The advice at the end of a message, with the command's arguments. */
const ADVICE = new RegExp(`: ${ANY_PROGRAM.source} (.*)$`);

/** Words that only lead up to a command, and say nothing without it. */
const LEAD_IN = /(\. Run( again)?|,? and run|,? with)$/;

/** An extension, as its browser names it. */
export interface Extension {
  browser: "chromium" | "firefox";
  id: string;
}

/**
 * A line for a terminal. It runs the copy of this package that the user has, and never downloads one.
 *
 * @example `To start again, run: ${command(`set-aside --vault ${vault}`)}`
 */
export function command(args: string): string {
  return `${PROGRAM} ${args}`;
}

/** Makes each command in a text, which may come from a host of any release, start with `program`. */
export function withProgram(text: string, program: string): string {
  return text.replace(ANY_PROGRAM, () => program);
}

/** The arguments that let an extension open a vault. */
export function installArguments(vault: string, { browser, id }: Extension): string {
  return `install --vault ${vault} --${browser} ${quoteId(id)}`;
}

function quoteId(id: string): string {
  if (/^[\w.@-]+$/.test(id)) return id;
  if (/^\{[\w-]+\}$/.test(id)) return `"${id}"`;
  // No browser gives such an id, and no quoting suits every shell.
  return "EXTENSION_ID";
}

/**
 * A `keyring` error that advises a command, both in its message and as `fix.command`.
 *
 * @param text The cause, then the words that lead up to the command, without the colon.
 * @example advisedError("noKeyring", "The keyring refused a call. Run", "doctor")
 */
export function advisedError(reason: KeyringReason, text: string, args: string): LoginsError {
  return keyringError(reason, `${text}: ${command(args)}`, { command: command(args) });
}

/**
 * The error that an extension shows for a message of its own, or of a host of any release.
 * With `installUrl`, it points there in place of any command.
 */
export function errorForUser(reason: KeyringReason, message: string, installUrl?: string): LoginsError {
  const advice = ADVICE.exec(message);
  if (!advice) return keyringError(reason, withProgram(message, PROGRAM));
  const text = message.slice(0, advice.index);
  if (!installUrl) return advisedError(reason, text, advice[1]!);
  const cause = text.replace(LEAD_IN, "");
  return keyringError(reason, `${cause}. See ${installUrl}`, { url: installUrl });
}

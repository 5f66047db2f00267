import { isOwnUrl } from "../client/globals.js";
import { METHOD_RULES, type MethodName, type Notice } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import type { InstallOptions } from "../logins/options.js";

/** The one origin that a content script may use. The extension's own contexts have none, and may use all. */
export type Scope = string | undefined;

function denied(message: string): LoginsError {
  return new LoginsError("permission", message);
}

/** Decides from what the browser says of a port's other end, never from a message. Throws if it may do nothing. */
export function scopeOf(
  sender: chrome.runtime.MessageSender | undefined,
  runtime: typeof chrome.runtime,
  contentScripts: InstallOptions["contentScripts"],
): Scope {
  if (sender?.id !== runtime.id) throw denied("Only this extension may use its logins.");
  const url = sender.origin ? `${sender.origin}/` : sender.url;
  if (url && isOwnUrl(runtime, url)) return undefined;
  if (contentScripts !== "same-origin") {
    throw denied('Content scripts may not use logins, unless installLogins has contentScripts: "same-origin".');
  }
  if (!sender.origin || !/^https?:/.test(sender.origin)) {
    throw denied("This frame has no web origin of its own, so it may not use logins.");
  }
  return sender.origin;
}

export function checkMethod(scope: Scope, method: MethodName): void {
  if (scope && !METHOD_RULES[method].contentScripts) {
    throw denied(`A content script may not call ${method}(). Call it from the background or an extension page.`);
  }
}

export function canSee(scope: Scope, origin: string): boolean {
  return !scope || origin === scope;
}

export function checkOrigin(scope: Scope, origin: string): void {
  if (!canSee(scope, origin)) throw denied("A content script may use only the logins of its frame's origin.");
}

/** A content script may not choose an id, because a refusal would show that another origin's login has it. */
export function refuseChosenId(scope: Scope): void {
  if (scope) throw denied("A content script may not choose a login's id. Leave it out.");
}

/** The event as a scope sees it: a login that moves in or out of it is created or removed. */
export function noticeFor(scope: Scope, notice: Notice): Notice[] {
  if (notice[0] === "onStatusChanged" || notice[0] === "onMissed") return [notice];
  const isVisible = canSee(scope, notice[1].origin);
  if (notice[0] === "onChanged" && isVisible !== canSee(scope, notice[2].origin)) {
    return [isVisible ? ["onCreated", notice[1]] : ["onRemoved", notice[2]]];
  }
  return isVisible ? [notice] : [];
}

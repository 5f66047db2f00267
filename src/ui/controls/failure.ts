import { extensionApi } from "../../client/globals.js";
import type { ErrorData } from "../../logins/errors.js";
import { isFirefox } from "../browser.js";
import type { Context } from "../context.js";
import { asErrorData, describeCause, lacksKeyringPermission } from "../describe-error.js";
import { requestKeyringAccess } from "../keyring-access.js";
import { t } from "../text.js";
import { actions, button, notice, paragraph } from "./basics.js";
import { h, type Child } from "./dom.js";
import { Problem } from "./problem.js";
import { Task, type Work } from "./task.js";

/** The words for these say all that the library's message does. */
const SELF_EXPLAINED: unknown[] = ["locked", "wrongPassword", "hostMissing", "keyringLocked", "dismissed"];

function restart({ host }: Context): void {
  const event = new Event("logins-restart", { bubbles: true, composed: true, cancelable: true });
  if (host.dispatchEvent(event)) extensionApi().runtime.reload();
}

/** Asks for the keyring's permission or, once it is given, for the restart that Chromium needs to apply it. */
export function accessRequest(context: Context, retry: Work): HTMLElement {
  if (context.setup?.hasKeyringAccess && !isFirefox()) {
    const restartButton = button(t("restart"), { part: "primary", onClick: () => restart(context) });
    return notice("info", t("restartText"), actions(restartButton));
  }
  async function connect(): Promise<void> {
    if (!(await requestKeyringAccess())) throw new Problem(t("accessRefused"));
    await context.refresh();
    await retry();
  }
  const task = new Task(context);
  return notice("info", t("keyringAsks"), task.element, actions(task.button(t("connect"), connect, "primary")));
}

function commandToRun(context: Context, command: string): Child {
  const task = new Task(context);
  const outcome = h("span", { "aria-live": "polite" });
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(command);
    outcome.textContent = t("copied");
  }
  // A line may break between words, but not after an option's hyphens.
  const words = command.split(" ").map((word, index) => [index > 0 && " ", h("span", {}, word)]);
  return [
    command.includes(" set-aside ") && paragraph(t("setAside")),
    paragraph(t("runCommand")),
    h("code", { part: "command", translate: "no", dir: "ltr" }, words),
    actions(task.button(t("copyCommand"), copy), outcome),
    task.element,
  ];
}

function remedy(context: Context, { fix, reason }: Partial<ErrorData>): Child {
  if (!fix?.url) return fix?.command && commandToRun(context, fix.command);
  const label = t(reason?.startsWith("host") ? "getHelper" : "getHelp");
  return h("a", { href: fix.url, target: "_blank", rel: "noreferrer" }, label);
}

/** The library's own message, which holds no secret, for a report to the extension's developer. */
function technicalDetails({ code, reason, message }: Partial<ErrorData>): Child {
  if (typeof code !== "string" || !message || SELF_EXPLAINED.includes(reason ?? code)) return undefined;
  return h("details", {}, h("summary", {}, t("details")), h("p", { lang: "en" }, message));
}

/** What went wrong, and the way forward. */
export function failureNotice(context: Context, error: unknown, retry: Work): HTMLElement {
  if (error instanceof Problem) return notice("error", error.message, technicalDetails(asErrorData(error.cause)));
  if (lacksKeyringPermission(error)) return accessRequest(context, retry);
  const data = asErrorData(error);
  // A helper program that has yet to be installed is a step of the set-up, and no fault.
  const tone = data.reason === "hostMissing" ? "info" : "error";
  return notice(tone, describeCause(error), remedy(context, data), technicalDetails(data));
}

import { canPromptForPasskey } from "../../passkey/index.js";
import type { Context } from "../context.js";
import { actions, heading, paragraph } from "../controls/basics.js";
import { currentPasswordField, proveWithPassword } from "../controls/confirmed-form.js";
import type { Child } from "../controls/dom.js";
import { form } from "../controls/form.js";
import type { Panel } from "../controls/panel.js";
import { Task, type Work } from "../controls/task.js";
import { asErrorData } from "../describe-error.js";
import { continueInTab, proveWithPasskey, takePromptRequest } from "../passkeys.js";
import { t } from "../text.js";
import { resetButton } from "./reset.js";

interface UnlockOptions {
  panel: Panel;
  /** A password or a passkey has opened the vault. */
  onProven: Work;
  /** Tells, after each attempt with the keyring, whether that has lost the vault's key. */
  onKeyLost(isLost: boolean): void;
}

function keyringWay(context: Context, { onKeyLost }: UnlockOptions): Child {
  const { logins } = context;
  const task = new Task(context);

  async function noteOutcome(attempt: Promise<unknown>): Promise<void> {
    try {
      await attempt;
      onKeyLost(false);
    } catch (error) {
      if (asErrorData(error).reason === "keyMissing") onKeyLost(true);
      throw error;
    }
  }

  const unlock = (): Promise<void> => noteOutcome(logins.unlock());
  const unlockButton = task.button(t("unlockWithKeyring"), unlock, "primary");
  // Any call opens a keyring vault that was not locked on purpose, or tells why it cannot.
  noteOutcome(logins.count()).catch(async (error) => {
    if (asErrorData(error).code === "locked") return;
    // The way forward depends on which permissions have been given.
    if (!context.setup) await context.refresh();
    task.showFailure(error, () => task.run(unlock, unlockButton));
  });
  return [task.element, actions(unlockButton)];
}

function passwordWay(context: Context, { onProven }: UnlockOptions): Child {
  const isRecovery = context.status!.protection === "keyring";
  const field = currentPasswordField(t(isRecovery ? "recoveryPassword" : "password"));
  return form(context, {
    content: field.element,
    submitLabel: t("unlock"),
    submitPart: isRecovery ? "" : "primary",
    onSubmit: () => proveWithPassword(context, field).then(onProven),
  });
}

function passkeyWay(context: Context, { onProven }: UnlockOptions): Child {
  async function unlock(): Promise<void> {
    // Waiting would end the user's gesture, which a request for a permission needs.
    const canPrompt = context.setup?.canPrompt ?? (await canPromptForPasskey());
    if (!canPrompt) return continueInTab(context, { prompts: true });
    await proveWithPasskey(context);
    await onProven();
  }
  const task = new Task(context);
  const unlockButton = task.button(t("unlockWithPasskey"), unlock);
  if (takePromptRequest()) void task.run(unlock, unlockButton);
  return [task.element, actions(unlockButton)];
}

/** Every way into a locked vault, and the way out for someone who has none. */
export function unlockScreen(context: Context, options: UnlockOptions): Child {
  const { protection, hasPassword, passkeys } = context.status!;
  const usesKeyring = protection === "keyring";
  return [
    heading(t("lockedTitle")),
    paragraph(t(usesKeyring ? "lockedByKeyring" : "lockedByPassword")),
    usesKeyring && keyringWay(context, options),
    hasPassword && passwordWay(context, options),
    passkeys > 0 && passkeyWay(context, options),
    actions(resetButton(context, options.panel, t(usesKeyring ? "cannotUnlock" : "forgot"), "link")),
  ];
}

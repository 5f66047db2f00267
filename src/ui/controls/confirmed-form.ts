import type { Context } from "../context.js";
import { asErrorData, describeCause } from "../describe-error.js";
import { continueInTab, proveWithPasskey } from "../passkeys.js";
import { t } from "../text.js";
import { Field } from "./fields.js";
import { form, type FormOptions } from "./form.js";
import { Problem } from "./problem.js";
import type { Work } from "./task.js";

interface ConfirmedFormOptions extends Omit<FormOptions, "onSubmit" | "moreButtons"> {
  /** Checks the form's own fields, and gives the work to do once the user is confirmed. */
  prepare(): Work;
}

export function currentPasswordField(label: string): Field {
  return new Field(label, { name: "password", autocomplete: "current-password" });
}

/** Unlocks, or confirms who is there, and gives the password. */
export async function proveWithPassword({ logins }: Context, field: Field): Promise<string> {
  const password = field.read();
  try {
    await logins.unlock({ password });
  } catch (error) {
    if (asErrorData(error).code === "wrongPassword") throw new Problem(describeCause(error), { field });
    throw error;
  }
  return password;
}

/** A form that also asks for the current password or a passkey, if the vault has one. */
export function confirmedForm(context: Context, { prepare, content, ...options }: ConfirmedFormOptions): HTMLElement {
  const { hasPassword, passkeys } = context.status!;
  if (!hasPassword) return form(context, { ...options, content, onSubmit: () => prepare()() });
  const current = currentPasswordField(t("currentPassword"));

  async function submitWithPassword(): Promise<void> {
    current.read();
    const work = prepare();
    await proveWithPassword(context, current);
    await work();
  }

  async function submitWithPasskey(): Promise<void> {
    if (!context.setup?.canPrompt) return continueInTab(context, { prompts: false });
    if (!element.reportValidity()) return;
    const work = prepare();
    await proveWithPasskey(context);
    await work();
  }

  const element = form(context, {
    ...options,
    content: [current.element, content],
    onSubmit: submitWithPassword,
    moreButtons: (task) => passkeys > 0 && task.button(t("confirmWithPasskey"), submitWithPasskey),
  });
  return element;
}

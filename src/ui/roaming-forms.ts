import type { RoamingStatus } from "../logins/types.js";
import type { Context } from "./context.js";
import { button, notice, subheading } from "./controls/basics.js";
import { confirmedForm } from "./controls/confirmed-form.js";
import type { Child } from "./controls/dom.js";
import { agreement, Field, NewSecret } from "./controls/fields.js";
import { form, type FormOptions } from "./controls/form.js";
import type { Panel } from "./controls/panel.js";
import { Problem } from "./controls/problem.js";
import { asErrorData } from "./describe-error.js";
import { t } from "./text.js";

function newPassphrase(): NewSecret {
  return new NewSecret({
    name: "new-passphrase",
    label: t("newPassphrase"),
    repeatLabel: t("repeatPassphrase"),
    hint: t("passphraseHint"),
  });
}

interface PassphraseFormOptions extends Pick<FormOptions, "submitLabel" | "submitPart" | "onCancel"> {
  /** Shown after the passphrase's fields. */
  content?: Child;
  onSubmit(passphrase: string): Promise<void>;
}

/** Asks for a new passphrase, and for the vault's password or a passkey if it has one. */
export function newPassphraseForm(
  context: Context,
  { content, onSubmit, ...options }: PassphraseFormOptions,
): HTMLElement {
  const secret = newPassphrase();
  return confirmedForm(context, {
    ...options,
    content: [secret.elements, content],
    prepare() {
      const passphrase = secret.read();
      return () => onSubmit(passphrase);
    },
  });
}

/** Why the user should enter another device's passphrase, if they should. */
export function reasonToJoin({ state, error }: RoamingStatus): string | undefined {
  if (state === "available") return t("roamingAvailable");
  return error?.code === "wrongPassword" ? t("otherPassphrase") : undefined;
}

/** Puts an error in roaming's own words, where the general ones would mislead. */
export function roamingProblem(error: unknown, field?: Field): unknown {
  const { code } = asErrorData(error);
  if (code === "wrongPassword") return new Problem(t("wrongPassphrase"), { field });
  if (code === "unsupported") return new Problem(t("roamingNewer"), { cause: error });
  return error;
}

function discardStep(context: Context, panel: Panel): Child {
  return [
    subheading(t("forgotPassphrase")),
    notice("warning", t("discardWarning")),
    newPassphraseForm(context, {
      content: agreement(t("discardAgree")),
      submitLabel: t("save"),
      submitPart: "danger",
      onCancel: panel.closeStep,
      onSubmit: (passphrase) => context.logins.startRoaming({ passphrase, discard: true }).then(panel.closeStep),
    }),
  ];
}

/** Asks for the passphrase that another device has set. */
export function joinForm(context: Context, panel: Panel, onCancel?: () => void): HTMLElement {
  const field = new Field(t("passphrase"), { name: "passphrase", autocomplete: "current-password" });
  async function join(): Promise<void> {
    const passphrase = field.read();
    try {
      await context.logins.startRoaming({ passphrase });
    } catch (error) {
      throw roamingProblem(error, field);
    }
  }
  const forgot = (): void => panel.openStep(discardStep(context, panel));
  return form(context, {
    content: field.element,
    submitLabel: t("joinRoaming"),
    onSubmit: join,
    onCancel,
    moreButtons: () => button(t("forgotPassphrase"), { part: "link", onClick: forgot }),
  });
}

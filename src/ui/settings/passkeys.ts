import type { Status } from "../../logins/types.js";
import { removePasskeys } from "../../passkey/index.js";
import type { Context, Setup } from "../context.js";
import { actions, hint, paragraph, subheading } from "../controls/basics.js";
import { confirmedForm } from "../controls/confirmed-form.js";
import type { Child } from "../controls/dom.js";
import { Task, type Work } from "../controls/task.js";
import { continueInTab, makePasskey, requestPasskeyAccess } from "../passkeys.js";
import { t } from "../text.js";
import { Section } from "./section.js";

/** Shown once the vault has a password, which a passkey needs beside it. */
export class PasskeySection extends Section {
  constructor(context: Context) {
    super(context, { part: "passkeys", title: t("passkeysTitle") });
  }

  render({ hasPassword, passkeys }: Status, setup: Setup): void {
    const { isEnabled } = setup.passkeys;
    const isShown = hasPassword && (isEnabled || passkeys > 0);
    this.element.hidden = !isShown;
    if (!isShown) this.announce("");
    this.summary.update([passkeys], () => [
      paragraph(t("passkeysText")),
      passkeys > 0 && paragraph(t("passkeyCount", String(passkeys))),
    ]);
    this.controls.update([isShown, isEnabled, passkeys], () => isShown && this.#buttons(passkeys, setup));
  }

  #buttons(count: number, { passkeys, canPrompt }: Setup): Child {
    const task = new Task(this.context);
    const add = canPrompt ? this.#openAddStep : () => continueInTab(this.context, { prompts: false });
    return [
      actions(
        passkeys.isEnabled && task.button(t("addPasskey"), add),
        count > 0 && this.stepButton(t("removePasskeys"), this.#removalStep),
      ),
      passkeys.isEnabled && !canPrompt && hint(t("passkeyInTab")),
      task.element,
    ];
  }

  readonly #openAddStep = async (): Promise<void> => {
    await requestPasskeyAccess(this.context);
    const add = (): Promise<void> => makePasskey(this.context).then(() => this.finish(t("passkeyAdded")));
    this.announce("");
    this.controls.openStep(subheading(t("addPasskey")), this.#confirmation(add));
  };

  readonly #removalStep = (): Child => {
    return this.#confirmation(() => removePasskeys(this.context.logins).then(() => this.finish(t("passkeysRemoved"))));
  };

  #confirmation(work: Work): Child {
    return confirmedForm(this.context, {
      content: [],
      submitLabel: t("continue"),
      onCancel: this.controls.closeStep,
      prepare: () => work,
    });
  }
}

import type { ProtectOptions, Status } from "../../logins/types.js";
import { findApi } from "../browser.js";
import type { Context, Setup } from "../context.js";
import { actions, hint, notice, paragraph } from "../controls/basics.js";
import { confirmedForm } from "../controls/confirmed-form.js";
import type { Child } from "../controls/dom.js";
import { newPassword, NewSecret } from "../controls/fields.js";
import type { FormOptions } from "../controls/form.js";
import { Task } from "../controls/task.js";
import { t } from "../text.js";
import { autoLockField } from "./auto-lock.js";
import { Section } from "./section.js";

interface ProtectFormOptions extends Pick<FormOptions, "content" | "submitLabel" | "submitPart" | "onCancel"> {
  /** Checks the fields. */
  read(): ProtectOptions;
}

/** What guards the vault, and the ways to change that. */
export class ProtectionSection extends Section {
  constructor(context: Context) {
    super(context, { part: "protection", title: t("protectionTitle") });
  }

  render({ protection, hasPassword, passkeys, copies, damaged }: Status, setup: Setup): void {
    const lacksSpare = copies === 1 && !damaged;
    this.summary.update([protection, lacksSpare], () => [
      paragraph(t(`protectedBy_${protection}`)),
      lacksSpare && notice("warning", t("oneCopy")),
    ]);
    const build = protection === "device" ? () => this.#deviceControls(setup) : () => this.#protectedControls(setup);
    this.controls.update([protection, hasPassword, passkeys], build);
  }

  #deviceControls({ keyring }: Setup): Child {
    return [
      this.#passwordForm({ submitLabel: t("setPassword") }),
      keyring && actions(this.stepButton(t("useKeyring"), this.#keyringStep)),
    ];
  }

  #protectedControls({ keyring }: Setup): Child {
    const { context } = this;
    const { protection, hasPassword } = context.status!;
    const usesKeyring = protection === "keyring";
    const task = new Task(context);
    return [
      actions(
        this.stepButton(t(usesKeyring ? "usePassword" : "changePassword"), this.#passwordStep),
        usesKeyring && this.stepButton(t(hasPassword ? "changeRecovery" : "setRecovery"), this.#keyringStep),
        !usesKeyring && keyring && this.stepButton(t("useKeyring"), this.#keyringStep),
        this.stepButton(t("removeProtection"), this.#removalStep, "remove-protection"),
        task.button(t("lockNow"), () => context.logins.lock(), "lock"),
      ),
      task.element,
      findApi()?.alarms && autoLockField(context),
    ];
  }

  readonly #passwordStep = (): Child => {
    return this.#passwordForm({ submitLabel: t("save"), onCancel: this.controls.closeStep });
  };

  #passwordForm(options: Pick<FormOptions, "submitLabel" | "onCancel">): Child {
    const secret = newPassword();
    return this.#protectForm({
      ...options,
      content: [secret.elements, this.context.setup?.keyring?.sync && hint(t("keyringCopyHint"))],
      read: () => ({ mode: "password", password: secret.read() }),
    });
  }

  readonly #keyringStep = (): Child => {
    const secret = new NewSecret({
      name: "new-password",
      label: t("newRecoveryPassword"),
      repeatLabel: t("repeatPassword"),
      hint: t("recoveryHint"),
    });
    return this.#protectForm({
      content: secret.elements,
      submitLabel: t("save"),
      onCancel: this.controls.closeStep,
      read: () => (secret.isEmpty ? { mode: "keyring" } : { mode: "keyring", password: secret.read() }),
    });
  };

  readonly #removalStep = (): Child => {
    return this.#protectForm({
      content: notice("warning", t("removeWarning")),
      submitLabel: t("removeProtection"),
      submitPart: "danger",
      onCancel: this.controls.closeStep,
      read: () => ({ mode: "device" }),
    });
  };

  #protectForm({ read, content, ...options }: ProtectFormOptions): Child {
    const { logins, status } = this.context;
    return confirmedForm(this.context, {
      ...options,
      content: [content, status!.passkeys > 0 && hint(t("dropsPasskeys"))],
      prepare: () => {
        const chosen = read();
        return () => logins.protect(chosen).then(() => this.finish());
      },
    });
  }
}

import type { Status } from "../../logins/types.js";
import type { Context } from "../context.js";
import { actions, notice, paragraph } from "../controls/basics.js";
import type { Child } from "../controls/dom.js";
import { failureNotice } from "../controls/failure.js";
import { Task } from "../controls/task.js";
import { joinForm, newPassphraseForm, reasonToJoin, roamingProblem } from "../roaming-forms.js";
import { formatAmount, t } from "../text.js";
import { Section } from "./section.js";

/** Starting, joining and stopping roaming, and what holds it up. */
export class RoamingSection extends Section {
  constructor(context: Context) {
    super(context, { part: "roaming", title: t("roamingTitle") });
  }

  render(status: Status): void {
    const { roaming, hasPassword, passkeys } = status;
    const isOn = roaming.state === "on" || roaming.state === "waiting";
    const reason = reasonToJoin(roaming);
    const usage = formatAmount(roaming.bytesUsed / 1000, "kilobyte");
    const text = isOn && !reason ? t("roamingOn", usage) : t("roamingText");
    this.summary.update([text, reason, roaming.error], () => [
      paragraph(text),
      reason ? notice("info", reason) : this.#problem(status),
    ]);
    this.controls.update([isOn, reason, hasPassword, passkeys], () => {
      if (!isOn && !reason) return actions(this.stepButton(t("startRoaming"), this.#startStep));
      return [reason && joinForm(this.context, this.controls), isOn && this.#buttons({ canChange: !reason })];
    });
  }

  #problem({ roaming: { error }, damaged }: Status): Child {
    if (error?.code === "corrupt" && !damaged) return notice("warning", t("roamingRepaired"));
    return error && failureNotice(this.context, roamingProblem(error), this.syncNow);
  }

  #buttons({ canChange }: { canChange: boolean }): Child {
    const { logins } = this.context;
    const task = new Task(this.context);
    const stop = (): Promise<void> => logins.stopRoaming().then(() => this.announce(t("roamingStopped")));
    return [
      actions(
        canChange && this.stepButton(t("changePassphrase"), this.#changeStep),
        task.button(t("stopRoaming"), stop),
      ),
      task.element,
    ];
  }

  readonly #startStep = (): Child => {
    const start = async (passphrase: string): Promise<void> => {
      try {
        await this.context.logins.startRoaming({ passphrase });
      } catch (error) {
        throw roamingProblem(error);
      }
    };
    return newPassphraseForm(this.context, {
      submitLabel: t("startRoaming"),
      onCancel: this.controls.closeStep,
      onSubmit: start,
    });
  };

  readonly #changeStep = (): Child => {
    const change = async (passphrase: string): Promise<void> => {
      await this.context.logins.changeRoamingPassphrase({ passphrase });
      this.finish(t("passphraseChanged"));
    };
    return newPassphraseForm(this.context, {
      submitLabel: t("save"),
      onCancel: this.controls.closeStep,
      onSubmit: change,
    });
  };
}

import type { Context } from "../context.js";
import { button, heading, notice, paragraph } from "../controls/basics.js";
import type { Child } from "../controls/dom.js";
import { agreement } from "../controls/fields.js";
import { form } from "../controls/form.js";
import type { Panel } from "../controls/panel.js";
import type { MessageName } from "../messages.js";
import { t } from "../text.js";

/** What to try before a reset of a vault that is whole. */
function adviceFor({ status }: Context): MessageName | undefined {
  if (!status || status.damaged) return undefined;
  if (status.passkeys) return "resetForPasskey";
  return status.protection === "keyring" ? "resetForKeyring" : "resetForPassword";
}

function resetStep(context: Context, panel: Panel): Child {
  const { logins, setup, status } = context;
  const advice = adviceFor(context);
  async function reset(): Promise<void> {
    await logins.reset();
    await context.refresh();
    panel.closeStep();
  }
  return [
    heading(t("resetTitle")),
    advice && paragraph(t(advice)),
    notice("warning", t("resetWarning")),
    setup?.keyring?.sync && paragraph(t("resetKeepsKeyring")),
    status?.roaming.state !== "off" && paragraph(t("resetKeepsRoaming")),
    form(context, {
      content: agreement(t("resetAgree")),
      submitLabel: t("resetConfirm"),
      submitPart: "danger",
      onSubmit: reset,
      onCancel: panel.closeStep,
    }),
  ];
}

/** Opens, in `panel`, the step that discards the vault. */
export function resetButton(context: Context, panel: Panel, label: string, part = ""): HTMLElement {
  return button(label, { part: `reset ${part}`, onClick: () => panel.openStep(resetStep(context, panel)) });
}

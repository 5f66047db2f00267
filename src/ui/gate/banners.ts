import type { Context } from "../context.js";
import { actions, button, hint, notice, paragraph } from "../controls/basics.js";
import { currentPasswordField, proveWithPassword } from "../controls/confirmed-form.js";
import { h, type Child } from "../controls/dom.js";
import { form } from "../controls/form.js";
import { Panel } from "../controls/panel.js";
import { Problem } from "../controls/problem.js";
import { Task } from "../controls/task.js";
import { asErrorData } from "../describe-error.js";
import { joinForm, reasonToJoin } from "../roaming-forms.js";
import { t } from "../text.js";
import { resetButton } from "./reset.js";

/** In `localStorage`, while the user has put off joining their other devices. */
const JOIN_DECLINED = "webext-logins/join-declined";

/** What needs the user's attention while the vault is open. None of it hides the gate's children. */
export class Banners {
  readonly element: HTMLElement;
  readonly #context: Context;
  readonly #damage = new Panel();
  readonly #lostKey = new Panel();
  readonly #join = new Panel();
  #isShown = false;
  #isKeyLost = false;

  constructor(context: Context) {
    this.#context = context;
    const panels = [this.#damage, this.#lostKey, this.#join].map((panel) => panel.element);
    this.element = h("div", { part: "banners", class: "themed stack" }, panels);
  }

  readonly setKeyLost = (isLost: boolean): void => {
    this.#isKeyLost = isLost;
    this.#update();
  };

  render({ isShown }: { isShown: boolean }): void {
    this.#isShown = isShown;
    this.#update();
  }

  #update(): void {
    const status = this.#isShown ? this.#context.status : undefined;
    const canSync = !!this.#context.setup?.keyring?.sync;
    this.#damage.update([status?.damaged, canSync], () => status?.damaged && this.#damageBanner({ canSync }));

    if (status && status.protection !== "keyring") this.#isKeyLost = false;
    const isKeyLost = !!status?.hasPassword && this.#isKeyLost;
    this.#lostKey.update([isKeyLost], () => isKeyLost && this.#lostKeyBanner());

    if (status?.roaming.state === "on") localStorage.removeItem(JOIN_DECLINED);
    const reason = status && reasonToJoin(status.roaming);
    const offer = reason && this.#mayOfferJoining() ? reason : undefined;
    this.#join.update([offer], () => offer && this.#joinBanner(offer));
  }

  /** The settings make the same offer. */
  #mayOfferJoining(): boolean {
    const root = this.#context.host.getRootNode() as ParentNode;
    return !root.querySelector("logins-settings") && !localStorage.getItem(JOIN_DECLINED);
  }

  #damageBanner({ canSync }: { canSync: boolean }): Child {
    const { logins } = this.#context;
    async function repair(): Promise<void> {
      try {
        await logins.sync();
      } catch (error) {
        if (asErrorData(error).code !== "corrupt") throw error;
      }
      if ((await logins.getStatus()).damaged) throw new Problem(t("notRepaired"));
    }
    const task = new Task(this.#context);
    const buttons = actions(
      h("slot", { name: "damaged" }),
      canSync && task.button(t("repair"), repair),
      resetButton(this.#context, this.#damage, t("reset")),
    );
    return [notice("error", t("damaged"), buttons), task.element];
  }

  #lostKeyBanner(): Child {
    const open = (): void => this.#lostKey.openStep(this.#protectAgainStep());
    return notice("warning", t("keyLost"), actions(button(t("protectAgain"), { onClick: open })));
  }

  #protectAgainStep(): Child {
    const context = this.#context;
    const field = currentPasswordField(t("recoveryPassword"));
    const onSubmit = async (): Promise<void> => {
      const password = await proveWithPassword(context, field);
      await context.logins.protect({ mode: "keyring", password });
      this.setKeyLost(false);
    };
    return [
      paragraph(t("keyLost")),
      context.status!.passkeys > 0 && hint(t("dropsPasskeys")),
      form(context, {
        content: field.element,
        submitLabel: t("protectAgain"),
        onSubmit,
        onCancel: this.#lostKey.closeStep,
      }),
    ];
  }

  #joinBanner(reason: string): Child {
    const panel = this.#join;
    const open = (): void => panel.openStep(paragraph(reason), joinForm(this.#context, panel, panel.closeStep));
    const decline = (): void => {
      localStorage.setItem(JOIN_DECLINED, "true");
      this.#update();
    };
    const buttons = [button(t("enterPassphrase"), { onClick: open }), button(t("notNow"), { onClick: decline })];
    return notice("info", reason, actions(buttons));
  }
}

import type { Status } from "../../logins/types.js";
import type { Context, Setup } from "../context.js";
import { button, heading, subheading } from "../controls/basics.js";
import { h, type Child } from "../controls/dom.js";
import { Panel } from "../controls/panel.js";
import { t } from "../text.js";

/** One titled part of the settings. It exists only while the vault is unlocked. */
export abstract class Section {
  readonly element: HTMLElement;
  protected readonly context: Context;
  /** What tells of the state. It may change while a form below it is being filled in. */
  protected readonly summary = new Panel();
  protected readonly controls = new Panel();
  readonly #outcome = h("p", { role: "status" });

  constructor(context: Context, { part, title }: { part: string; title: string }) {
    this.context = context;
    const children = [heading(title), this.summary.element, this.controls.element, this.#outcome];
    this.element = h("section", { part: `section ${part}`, class: "stack" }, children);
  }

  abstract render(status: Status, setup: Setup): void;

  /** A button that puts a form in the place of the controls. */
  protected stepButton(label: string, step: () => Child, part?: string): HTMLElement {
    const open = (): void => {
      this.announce("");
      this.controls.openStep(subheading(label), step());
    };
    return button(label, { part, onClick: open });
  }

  protected announce(outcome: string): void {
    this.#outcome.textContent = outcome;
  }

  /** Goes back to the controls, and says what was done. */
  protected finish(outcome = t("saved")): void {
    this.controls.closeStep();
    this.announce(outcome);
  }

  /** Leaves a failure to the summaries, if the status tells of it. */
  protected readonly syncNow = async (): Promise<void> => {
    const { logins } = this.context;
    this.announce("");
    try {
      const { pushed, pulled } = await logins.sync();
      this.announce(t("synced", String(pushed), String(pulled)));
    } catch (error) {
      const { sync, roaming } = await logins.getStatus();
      if (!sync.error && !roaming.error) throw error;
    }
  };
}

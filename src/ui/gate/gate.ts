import type { Context, View } from "../context.js";
import { actions, heading, paragraph } from "../controls/basics.js";
import { confirmedForm } from "../controls/confirmed-form.js";
import { h, type Child } from "../controls/dom.js";
import { failureNotice } from "../controls/failure.js";
import { newPassword } from "../controls/fields.js";
import { form } from "../controls/form.js";
import { Panel } from "../controls/panel.js";
import { Task } from "../controls/task.js";
import { t } from "../text.js";
import { Banners } from "./banners.js";
import { resetButton } from "./reset.js";
import { unlockScreen } from "./unlock.js";

type Screen = "loading" | "failed" | "lost" | "first" | "locked" | "confirm" | "open";

/** Shows `content` while the vault is unlocked, and otherwise what it takes to get there. */
class Gate implements View {
  readonly element: HTMLElement;
  readonly #context: Context;
  readonly #content: HTMLElement;
  readonly #panel = new Panel();
  readonly #banners: Banners;
  /** Whether the user has given a password or a passkey to this very element since the last lock. */
  #isConfirmed = false;

  constructor(context: Context, content: HTMLElement) {
    this.#context = context;
    this.#content = content;
    this.#banners = new Banners(context);
    content.hidden = true;
    const frame = h("div", { part: "gate", class: "themed" }, this.#panel.element);
    this.element = h("div", { class: "contents" }, frame, this.#banners.element, content);
  }

  readonly render = (): void => {
    const { status, host } = this.#context;
    if (status?.state !== "unlocked") this.#isConfirmed = false;
    const screen = this.#screen();
    const facts = [screen, status?.protection, status?.hasPassword, status?.passkeys];
    const isNew = this.#panel.update(facts, () => this.#build(screen));
    const isOpen = screen === "open";
    this.#banners.render({ isShown: isOpen && !host.hasAttribute("confirm") });
    this.#setOpen(isOpen);
    if (isNew && !isOpen && this.#mayTakeFocus()) this.#panel.focus();
  };

  #screen(): Screen {
    const { status, failure, host } = this.#context;
    if (failure) return "failed";
    if (!status) return "loading";
    if (status.state === "uninitialized") return "first";
    if (status.state === "locked") return status.damaged ? "lost" : "locked";
    const needsProof = host.hasAttribute("confirm") && status.hasPassword && !this.#isConfirmed;
    return needsProof ? "confirm" : "open";
  }

  #build(screen: Screen): Child {
    const context = this.#context;
    const panel = this.#panel;
    switch (screen) {
      case "failed":
        return this.#failedScreen();
      case "lost":
        return [heading(t("failedTitle")), paragraph(t("lostText")), actions(resetButton(context, panel, t("reset")))];
      case "first":
        return this.#firstScreen();
      case "locked":
        return unlockScreen(context, { panel, onProven: this.#onProven, onKeyLost: this.#banners.setKeyLost });
      case "confirm":
        return this.#confirmScreen();
      default:
        return undefined;
    }
  }

  #failedScreen(): Child {
    const { failure, refresh } = this.#context;
    const retryButton = new Task(this.#context).button(t("tryAgain"), refresh, "primary");
    return [heading(t("failedTitle")), failureNotice(this.#context, failure, refresh), actions(retryButton)];
  }

  #firstScreen(): Child {
    const secret = newPassword();
    const onSubmit = async (): Promise<void> => {
      await this.#context.logins.protect({ mode: "password", password: secret.read() });
      await this.#onProven();
    };
    return [
      heading(t("firstTitle")),
      paragraph(t("firstText")),
      form(this.#context, { content: secret.elements, submitLabel: t("setPassword"), onSubmit }),
    ];
  }

  #confirmScreen(): Child {
    return [
      paragraph(t("confirmText")),
      confirmedForm(this.#context, { content: [], submitLabel: t("continue"), prepare: () => this.#onProven }),
    ];
  }

  readonly #onProven = async (): Promise<void> => {
    // The answer to a call can come before the event that tells of it.
    if (this.#context.status?.state !== "unlocked") await this.#context.refresh();
    this.#isConfirmed = true;
    if (this.element.isConnected) this.render();
  };

  #setOpen(isOpen: boolean): void {
    const { host } = this.#context;
    if (isOpen === host.hasAttribute("open")) return;
    this.#content.hidden = !isOpen;
    host.toggleAttribute("open", isOpen);
    host.dispatchEvent(new Event(isOpen ? "logins-open" : "logins-close"));
  }

  /** It never takes the focus from a control elsewhere in the page. */
  #mayTakeFocus(): boolean {
    const focused = document.activeElement;
    return !focused || focused.matches("body, [tabindex='-1']") || this.#context.host.contains(focused);
  }
}

export function gateView(context: Context, content: HTMLElement): View {
  return new Gate(context, content);
}

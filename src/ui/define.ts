import { connectLogins } from "../client/connect.js";
import type { Logins } from "../logins/api.js";
import { invalid, LoginsError } from "../logins/errors.js";
import { Context, type View } from "./context.js";
import { h } from "./controls/dom.js";
import { gateView } from "./gate/gate.js";
import type { Messages } from "./messages.js";
import { settingsView } from "./settings/settings.js";
import { STYLES } from "./styles.js";
import { useMessages } from "./text.js";

/** The options of `defineLoginsElements`. */
export interface ElementOptions {
  /** Texts in place of those of `ENGLISH_MESSAGES`, and of any `logins_…` messages in the extension's `_locales`. */
  messages?: Partial<Messages>;
}

function defineElement(name: string, logins: Logins, createView: (context: Context) => View): void {
  if (customElements.get(name)) return;
  // A constructed sheet is allowed under a content security policy that forbids inline styles.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);

  class LoginsElement extends HTMLElement {
    static readonly observedAttributes = ["confirm"];
    readonly #root = this.attachShadow({ mode: "open" });
    #context?: Context;

    connectedCallback(): void {
      this.#context = new Context(logins, this);
      const view = createView(this.#context);
      this.#root.adoptedStyleSheets = [sheet];
      this.#root.replaceChildren(view.element);
      this.#context.start(view.render);
    }

    attributeChangedCallback(): void {
      if (this.isConnected) void this.#context?.refresh();
    }

    disconnectedCallback(): void {
      this.#context?.stop();
      this.#root.replaceChildren();
      this.removeAttribute("open");
    }
  }
  customElements.define(name, LoginsElement);
}

/**
 * Defines `<logins-gate>`, which shows its children while the vault is unlocked, and `<logins-settings>`. Call it in a
 * page of the extension. A second call changes only the messages.
 *
 * @param logins Default: `connectLogins()`.
 * @throws `unsupported` where there are no custom elements, as in the background or a content script.
 * @example
 * defineLoginsElements();
 * document.querySelector("logins-gate")?.addEventListener("logins-open", () => console.log("unlocked"));
 */
export function defineLoginsElements(logins: Logins = connectLogins(), { messages }: ElementOptions = {}): void {
  if (!logins?.getStatus) throw invalid("logins", "defineLoginsElements takes browser.logins, or nothing.");
  if (!globalThis.customElements) {
    throw new LoginsError("unsupported", "There are no custom elements here. Call this in a page of the extension.");
  }
  if (messages) useMessages(messages);
  defineElement("logins-gate", logins, (context) => gateView(context, h("slot")));
  defineElement("logins-settings", logins, settingsView);
}

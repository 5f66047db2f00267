import { isVeryWeak } from "../strength.js";
import { t } from "../text.js";
import { hint } from "./basics.js";
import { h, newId, setChildren, type Child } from "./dom.js";
import { Problem } from "./problem.js";

interface FieldOptions {
  name: string;
  autocomplete: "current-password" | "new-password";
  /** Shown under the input, and read out with it. */
  notes?: Child;
}

/** A labelled password input, with room for an error. */
export class Field {
  readonly element: HTMLElement;
  readonly input: HTMLInputElement;
  readonly #error = h("div", { class: "contents" });

  constructor(label: string, { name, autocomplete, notes }: FieldOptions) {
    const id = newId();
    const notesId = newId();
    this.input = h("input", {
      id,
      name,
      autocomplete,
      type: "password",
      part: "input",
      // Once the text is shown, a spelling service could send it over the network.
      spellcheck: "false",
      autocapitalize: "off",
      "aria-describedby": notesId,
    });
    this.input.addEventListener("input", () => this.#clearError());
    this.element = h(
      "div",
      { part: "field" },
      h("label", { for: id, part: "label" }, label),
      this.input,
      h("div", { id: notesId }, notes, this.#error),
    );
  }

  /** The value, which must not be empty. */
  read(): string {
    if (!this.input.value) throw new Problem(t("required"), { field: this });
    return this.input.value;
  }

  showError(text: string): void {
    setChildren(this.#error, h("p", { part: "field-error", role: "alert" }, text));
    this.input.setAttribute("aria-invalid", "true");
    this.input.focus();
    this.input.select();
  }

  #clearError(): void {
    setChildren(this.#error);
    this.input.removeAttribute("aria-invalid");
  }
}

interface NewSecretOptions {
  name: string;
  label: string;
  repeatLabel: string;
  hint: string;
}

/** A new password or passphrase, which is typed twice. */
export class NewSecret {
  readonly elements: HTMLElement[];
  readonly #first: Field;
  readonly #second: Field;
  #warnedOf?: string;

  constructor({ name, label, repeatLabel, hint: hintText }: NewSecretOptions) {
    const autocomplete = "new-password";
    const weakness = h("p", { part: "weak", "aria-live": "polite" });
    this.#first = new Field(label, { name, autocomplete, notes: [hint(hintText), weakness] });
    this.#second = new Field(repeatLabel, { name: `${name}-again`, autocomplete });
    this.elements = [this.#first.element, this.#second.element];

    const { input } = this.#first;
    input.addEventListener("input", () => {
      const text = input.value && isVeryWeak(input.value) ? t("weak") : "";
      // Setting the same text again would have it spoken at every key.
      if (weakness.textContent !== text) weakness.textContent = text;
    });
  }

  get isEmpty(): boolean {
    return !this.#first.input.value && !this.#second.input.value;
  }

  /** The value, if both entries agree. A very weak one is refused once. */
  read(): string {
    const value = this.#first.read();
    if (value !== this.#second.input.value) throw new Problem(t("differs"), { field: this.#second });
    if (isVeryWeak(value) && this.#warnedOf !== value) {
      this.#warnedOf = value;
      throw new Problem(t("weakAgain"), { field: this.#first });
    }
    return value;
  }
}

export function newPassword(): NewSecret {
  return new NewSecret({
    name: "new-password",
    label: t("newPassword"),
    repeatLabel: t("repeatPassword"),
    hint: t("passwordHint"),
  });
}

/** A box that must be ticked before its form can be submitted. */
export function agreement(label: string): HTMLElement {
  return h("label", { class: "check" }, h("input", { type: "checkbox", name: "agree", required: true }), label);
}

/** A box that shows what is typed in these inputs. */
export function revealer(inputs: HTMLInputElement[]): HTMLElement {
  const box = h("input", { type: "checkbox" });
  box.addEventListener("change", () => {
    for (const input of inputs) input.type = box.checked ? "text" : "password";
  });
  return h("label", { class: "check", part: "reveal" }, box, t("showTyping"));
}

import { h, hasFocus, setChildren, type Child } from "./dom.js";

/** What takes the focus: the first of these that is there. */
const FOCUS_TARGETS = ["input:not([type=checkbox])", "h2", "input, button, a"];

/**
 * A part of the page that is built again only when the facts behind it change, so that an unrelated event never wipes
 * what is being typed. A step, such as a form, can stand in for its usual content.
 */
export class Panel {
  readonly element = h("div", { class: "stack" });
  #facts?: string;
  #build: () => Child = () => undefined;

  /** New facts also end a step, which may rest on the old ones. Says whether they were new. */
  update(facts: unknown[], build: () => Child): boolean {
    const text = JSON.stringify(facts);
    this.#build = build;
    if (text === this.#facts) return false;
    this.#facts = text;
    this.closeStep();
    return true;
  }

  openStep(...step: Child[]): void {
    setChildren(this.element, step);
    this.focus();
  }

  readonly closeStep = (): void => {
    const hadFocus = hasFocus(this.element);
    setChildren(this.element, this.#build());
    if (hadFocus) this.focus();
  };

  focus(): void {
    const targets = FOCUS_TARGETS.map((selector) => this.element.querySelector<HTMLElement>(selector));
    const target = targets.find(Boolean) ?? this.element.closest("section")?.querySelector("h2");
    target?.focus();
  }
}

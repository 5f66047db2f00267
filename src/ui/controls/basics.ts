import { h, type Child } from "./dom.js";

export interface ButtonOptions {
  /** More names for `::part()`. `primary`, `danger` and `link` also set its look. */
  part?: string;
  /** Without it, the button submits its form. */
  onClick?(): void;
}

export function button(label: string, { part = "", onClick }: ButtonOptions = {}): HTMLButtonElement {
  const element = h("button", { type: onClick ? "button" : "submit", part: `button ${part}` }, label);
  if (onClick) element.addEventListener("click", onClick);
  return element;
}

export function actions(...buttons: Child[]): HTMLElement {
  return h("div", { part: "actions" }, buttons);
}

export function heading(text: string): HTMLElement {
  return h("h2", { part: "heading", tabindex: "-1" }, text);
}

export function subheading(text: string): HTMLElement {
  return h("h3", { part: "subheading" }, text);
}

export function paragraph(text: string): HTMLElement {
  return h("p", {}, text);
}

export function hint(text: string): HTMLElement {
  return h("p", { part: "hint" }, text);
}

/** An error is spoken at once by a screen reader. */
export function notice(tone: "info" | "warning" | "error", text: string, ...more: Child[]): HTMLElement {
  const words = h("p", { role: tone === "error" && "alert" }, text);
  return h("div", { part: `notice ${tone}`, class: "stack" }, words, more);
}

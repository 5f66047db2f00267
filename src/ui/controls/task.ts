import type { Context } from "../context.js";
import { button } from "./basics.js";
import { h, hasFocus, setChildren } from "./dom.js";
import { failureNotice } from "./failure.js";
import { Problem } from "./problem.js";

export type Work = () => Promise<unknown>;

/** Runs what the user asks for, one thing at a time, and shows a failure in `element`. */
export class Task {
  readonly element = h("div", { class: "stack" });
  readonly #context: Context;
  #isRunning = false;

  constructor(context: Context) {
    this.#context = context;
  }

  button(label: string, work: Work, part?: string): HTMLButtonElement {
    const element = button(label, { part, onClick: () => void this.run(work, element) });
    return element;
  }

  /** Starts the work within the user's gesture. `trigger` stays focusable, so that the keyboard keeps its place. */
  async run(work: Work, trigger: HTMLElement): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    trigger.setAttribute("aria-disabled", "true");
    if (hasFocus(this.element)) trigger.focus();
    setChildren(this.element);
    try {
      await work();
    } catch (error) {
      this.showFailure(error, () => this.run(work, trigger));
    } finally {
      this.#isRunning = false;
      trigger.removeAttribute("aria-disabled");
    }
  }

  /** `retry` is called once the user has removed the cause. */
  showFailure(error: unknown, retry: Work): void {
    if (error instanceof Problem && error.field) error.field.showError(error.message);
    else setChildren(this.element, failureNotice(this.#context, error, retry));
  }
}

import type { Context } from "../context.js";
import { t } from "../text.js";
import { actions, button } from "./basics.js";
import { h, type Child } from "./dom.js";
import { revealer } from "./fields.js";
import { Task, type Work } from "./task.js";

export interface FormOptions {
  content: Child;
  submitLabel: string;
  /** Default: `primary`. */
  submitPart?: string;
  onSubmit: Work;
  /** Buttons after the first. They run their work in the form's own task. */
  moreButtons?(task: Task): Child;
  onCancel?(): void;
}

/** A form that Enter submits, and that never navigates. */
export function form(context: Context, options: FormOptions): HTMLFormElement {
  const { content, submitLabel, submitPart = "primary", onSubmit, moreButtons, onCancel } = options;
  const task = new Task(context);
  const submit = button(submitLabel, { part: submitPart });
  const cancel = onCancel && button(t("cancel"), { onClick: onCancel });
  const element = h("form", { part: "form" }, content);
  const secrets = [...element.querySelectorAll<HTMLInputElement>("[type=password]")];
  if (secrets.length) element.append(revealer(secrets));
  element.append(task.element, actions(submit, moreButtons?.(task), cancel));

  element.addEventListener("submit", (event) => {
    event.preventDefault();
    void task.run(onSubmit, submit);
  });
  return element;
}

import type { Context } from "../context.js";
import { h, newId } from "../controls/dom.js";
import { Task } from "../controls/task.js";
import { formatAmount, t } from "../text.js";

const USUAL_MINUTES = [1, 5, 15, 30, 60, 240];
const NEVER = "never";

function optionFor(minutes: number): HTMLElement {
  const duration = minutes % 60 ? formatAmount(minutes, "minute") : formatAmount(minutes / 60, "hour");
  return h("option", { value: String(minutes) }, t("after", duration));
}

/** Chooses the idle timeout. The extension's own is always among the choices. */
export function autoLockField(context: Context): HTMLElement {
  const inForce = (): number | null => context.setup!.autoLockMinutes;
  const choices = [...new Set(USUAL_MINUTES.concat(inForce() ?? []))].sort((a, b) => a - b);
  const id = newId();
  const select = h("select", { id, part: "input" }, choices.map(optionFor), h("option", { value: NEVER }, t("never")));
  const task = new Task(context);

  function showInForce(): void {
    select.value = String(inForce() ?? NEVER);
  }

  /** Arrow keys can change the choice again while one is being saved. */
  async function save(): Promise<void> {
    let saved: string | undefined;
    try {
      while (saved !== select.value) {
        saved = select.value;
        await context.logins.setAutoLock(saved === NEVER ? null : Number(saved));
        await context.refresh();
      }
    } finally {
      showInForce();
    }
  }

  showInForce();
  select.addEventListener("change", () => void task.run(save, select));
  const label = h("label", { for: id, part: "label" }, t("autoLock"));
  return h("div", { part: "field auto-lock" }, label, select, task.element);
}

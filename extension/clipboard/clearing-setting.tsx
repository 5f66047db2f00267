import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { formatDuration, t } from "../shared/text.js";
import { useClearing } from "./use-clearing.js";

/** Chromium's alarms take at least 30 seconds. */
const CHOICES = [30, 60, 120, 300];

export function ClearingSetting(): VNode {
  const id = useId();
  const { state, choose } = useClearing();
  return (
    <section class="setting">
      <h2>{t("clipboard")}</h2>
      <div class="field">
        <label for={id}>{t("clearClipboard")}</label>
        <select
          id={id}
          value={state?.isPermitted ? state.seconds : 0}
          aria-describedby={`${id}-hint`}
          onChange={({ currentTarget }) => void choose(Number(currentTarget.value))}
        >
          <option value={0}>{t("never")}</option>
          {CHOICES.map((seconds) => (
            <option key={seconds} value={seconds}>
              {t("after", formatDuration(seconds))}
            </option>
          ))}
        </select>
        <p id={`${id}-hint`} class="hint">
          {t("clearClipboardHint")}
        </p>
      </div>
    </section>
  );
}

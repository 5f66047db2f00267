import type { VNode } from "preact";
import { Button } from "../shared/button.js";
import { Notice } from "../shared/notice.js";
import { formatDuration, t } from "../shared/text.js";
import { useClearing } from "./use-clearing.js";

/** Shown after a password has been copied, until the user has given the permission or declined. */
export function ClearingOffer(): VNode | null {
  const { state, choose } = useClearing();
  if (!state?.seconds || state.isPermitted) return null;
  return (
    <Notice tone="info">
      <p>{t("clipboardOffer")}</p>
      <div class="actions">
        <Button onClick={() => void choose(state.seconds)}>{t("clearAfter", formatDuration(state.seconds))}</Button>
        <Button look="quiet" onClick={() => void choose(0)}>
          {t("noThanks")}
        </Button>
      </div>
    </Notice>
  );
}

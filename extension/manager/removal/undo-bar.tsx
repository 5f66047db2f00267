import type { VNode } from "preact";
import { Button } from "../../shared/button.js";
import { explain } from "../../shared/failure.js";
import { plural, t } from "../../shared/text.js";
import { titleOf } from "../../shared/titles.js";
import { hasCommandKey, isTyping, useShortcut } from "../use-shortcut.js";
import type { Removals } from "./use-removals.js";

function messageOf({ latest, failure, progress }: Removals): string | undefined {
  if (progress) return progress;
  if (failure) return explain(failure);
  if (!latest) return undefined;
  return latest.length === 1 ? t("removedLogin", titleOf(latest[0]!)) : plural("removedCount", latest.length);
}

export function UndoBar({ removals }: { removals: Removals }): VNode {
  const { latest, progress, undo, dismiss } = removals;
  useShortcut((event) => {
    const isUndoKey = event.key === "z" && hasCommandKey(event) && !isTyping(event);
    if (!latest || !isUndoKey) return false;
    undo();
    return true;
  });
  const message = messageOf(removals);
  return (
    <div class={message ? "toast" : "visually-hidden"}>
      <p aria-live="polite">{message}</p>
      {latest && (
        <Button look="quiet" busy={Boolean(progress)} onClick={undo}>
          {t("undo")}
        </Button>
      )}
      {message && <Button icon="close" label={t("dismiss")} busy={Boolean(progress)} onClick={dismiss} />}
    </div>
  );
}

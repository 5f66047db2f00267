import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { HistoryEntry, Login } from "webext-logins";
import { Button } from "../shared/button.js";
import { titleOf } from "../shared/entries.js";
import { explain, type Failure } from "../shared/failure.js";
import { fetchRecord, logins } from "../shared/logins.js";
import { t } from "../shared/text.js";
import { useAction } from "../shared/use-action.js";
import { isTyping, useShortcut } from "./use-shortcut.js";

interface Removals {
  /** The removal that `undo` would take back. */
  latest?: Login;
  failure?: Failure;
  remove(id: string): void;
  undo(): void;
  dismiss(): void;
}

interface Outcomes {
  onRemoved(id: string): Promise<void>;
  onRestored(id: string): Promise<void>;
}

/** Removes logins, and keeps them whole, with id and history, until they are dismissed. Nothing times out. */
export function useRemovals({ onRemoved, onRestored }: Outcomes): Removals {
  const [removed, setRemoved] = useState<(Login & { history: HistoryEntry[] })[]>([]);
  const { failure, run, setFailure } = useAction();
  const latest = removed.at(-1);
  const dropLatest = (): void => setRemoved((all) => all.filter((record) => record !== latest));

  return {
    latest,
    failure,
    remove: (id) =>
      run(async () => {
        const record = await fetchRecord(id);
        await logins.remove(id);
        await onRemoved(id);
        setRemoved((all) => [...all, record]);
      }),
    undo: () =>
      run(async () => {
        if (!latest) return;
        await logins.create(latest);
        await onRestored(latest.id);
        dropLatest();
      }),
    dismiss() {
      // One that cannot be restored must not bar the way to those before it.
      if (failure?.code === "duplicate") dropLatest();
      else if (!failure) setRemoved([]);
      setFailure(undefined);
    },
  };
}

export function UndoBar({ removals: { latest, failure, undo, dismiss } }: { removals: Removals }): VNode {
  useShortcut((event) => {
    if (!latest || event.key !== "z" || !(event.ctrlKey || event.metaKey) || isTyping(event)) return false;
    undo();
    return true;
  });
  const message = failure ? explain(failure) : latest && t("removedLogin", titleOf(latest));
  return (
    <div class={message ? "toast" : "visually-hidden"}>
      <p aria-live="polite">{message}</p>
      {latest && (
        <Button look="quiet" onClick={undo}>
          {t("undo")}
        </Button>
      )}
      {message && <Button icon="close" label={t("dismiss")} onClick={dismiss} />}
    </div>
  );
}

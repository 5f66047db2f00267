import { useState } from "preact/hooks";
import type { Failure } from "../../shared/failure.js";
import { fetchRecords, logins, type WholeLogin } from "../../shared/logins.js";
import { plural, t } from "../../shared/text.js";
import { useAction } from "../../shared/use-action.js";

export interface Removals {
  /** The logins that `undo` would bring back. */
  latest?: WholeLogin[];
  failure?: Failure;
  /** Says what is being done, while that may take a while. */
  progress?: string;
  remove(ids: string[]): void;
  undo(): void;
  dismiss(): void;
}

interface Outcomes {
  onRemoved(ids: string[]): void;
  onRestored(id: string): void;
}

/** Gives those that could not be restored, because another login has taken their place. */
async function restore(records: WholeLogin[]): Promise<WholeLogin[]> {
  const { rows } = await logins.import(records);
  return records.filter((_, index) => rows[index]!.result !== "added");
}

/** Removes logins, and keeps them whole, with id and history, until they are dismissed. Nothing times out. */
export function useRemovals({ onRemoved, onRestored }: Outcomes): Removals {
  const [removals, setRemovals] = useState<WholeLogin[][]>([]);
  const [progress, setProgress] = useState<string>();
  const [isBlocked, setIsBlocked] = useState(false);
  const { busy, failure, run, setFailure } = useAction();
  const latest = removals.at(-1);

  async function remove(ids: string[]): Promise<void> {
    setIsBlocked(false);
    setProgress(ids.length > 1 ? plural("removingCount", ids.length) : undefined);
    const records = await fetchRecords(ids);
    await logins.remove(records.map(({ id }) => id));
    if (records.length) setRemovals([...removals, records]);
    onRemoved(ids);
  }

  async function undo(): Promise<void> {
    if (!latest) return;
    setIsBlocked(false);
    setProgress(latest.length > 1 ? plural("restoringCount", latest.length) : undefined);
    const blocked = await restore(latest);
    const earlier = removals.slice(0, -1);
    setRemovals(blocked.length ? [...earlier, blocked] : earlier);
    if (!blocked.length) return onRestored(latest[0]!.id);
    setIsBlocked(true);
    setFailure({ message: latest.length > 1 ? plural("notRestored", blocked.length) : t("error_duplicate") });
  }

  function dismiss(): void {
    // A removal that cannot be undone must not bar the way to those before it.
    if (isBlocked) setRemovals(removals.slice(0, -1));
    else if (!failure) setRemovals([]);
    setIsBlocked(false);
    setFailure(undefined);
  }

  return {
    latest,
    failure,
    progress: busy ? progress : undefined,
    remove: (ids) => run(() => remove(ids)),
    undo: () => run(undo),
    dismiss,
  };
}

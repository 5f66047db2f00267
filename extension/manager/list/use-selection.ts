import { useMemo, useState } from "preact/hooks";
import type { Entry } from "../../shared/entries.js";

export interface Selection {
  /** Whether the user is selecting logins, even if none is selected yet. */
  isActive: boolean;
  /** Never one that the search hides, so that nothing is removed unseen. */
  ids: Set<string>;
  set(ids: string[]): void;
  toggle(id: string): void;
  /** Adds the rows from one index to the other, both included. */
  addRange(from: number, to: number): void;
  end(): void;
}

/** The logins that are selected for removal. */
export function useSelection(shown: Entry[]): Selection {
  const [chosen, setChosen] = useState<Set<string>>();
  const ids = useMemo(() => {
    const visible = chosen ? shown.filter(({ id }) => chosen.has(id)) : [];
    return new Set(visible.map(({ id }) => id));
  }, [shown, chosen]);

  function toggle(id: string): void {
    const next = new Set(ids);
    if (!next.delete(id)) next.add(id);
    setChosen(next);
  }

  function addRange(from: number, to: number): void {
    const range = shown.slice(Math.min(from, to), Math.max(from, to) + 1);
    setChosen(new Set([...ids, ...range.map(({ id }) => id)]));
  }

  return {
    isActive: chosen !== undefined,
    ids,
    set: (next) => setChosen(new Set(next)),
    toggle,
    addRange,
    end: () => setChosen(undefined),
  };
}

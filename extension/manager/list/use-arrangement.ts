import { useMemo, useRef, useState } from "preact/hooks";
import type { Entry } from "../../shared/entries.js";
import { filterEntries } from "../../shared/search.js";
import { sortEntries, type Order } from "./order.js";
import { findReuse, type Reuse } from "./reuse.js";

export interface Arrangement {
  /** The entries that match the search, in order. */
  shown: Entry[];
  total: number;
  reuse: Reuse;
  search: string;
  order: Order;
  setSearch(search: string): void;
  setOrder(order: Order): void;
}

export function useArrangement(entries: Entry[]): Arrangement {
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<Order>("site");
  const previous = useRef<Entry[]>([]);
  const reuse = useMemo(() => findReuse(entries), [entries]);
  const sorted = useMemo(() => sortEntries(entries, { order, reuse, previous: previous.current }), [entries, order]);
  const shown = useMemo(() => filterEntries(sorted, search), [sorted, search]);
  previous.current = sorted;
  return { shown, total: entries.length, reuse, search, order, setSearch, setOrder };
}

import { useEffect, useMemo, useState } from "preact/hooks";
import type { LoginQuery } from "webext-logins";
import { coalesce } from "./coalesce.js";
import { toEntries, type Entry } from "./entries.js";
import type { Failure } from "./failure.js";
import { logins } from "./logins.js";

interface Loaded {
  entries?: Entry[];
  failure?: Failure;
}

const CHANGES = [logins.onCreated, logins.onChanged, logins.onRemoved];

/**
 * The logins that match, kept current. `query` must keep its identity between renders.
 * A change only marks the list as stale, so the 10,000 events of an import cost a few reads, not 10,000.
 */
export function useEntries(query: LoginQuery, damaged: boolean): Loaded & { refresh(): Promise<void> } {
  const [loaded, setLoaded] = useState<Loaded>({});
  const refresh = useMemo(
    () =>
      coalesce(async () => {
        try {
          setLoaded({ entries: toEntries(await logins.search({ ...query, skipDamaged: true })) });
        } catch (failure) {
          // What was shown stays, and with it any edit in progress.
          setLoaded(({ entries }) => ({ entries, failure: failure as Failure }));
        }
      }),
    [query],
  );
  useEffect(() => {
    for (const event of CHANGES) event.addListener(refresh);
    void refresh();
    return () => CHANGES.forEach((event) => event.removeListener(refresh));
  }, [refresh, damaged]);
  return { ...loaded, refresh };
}

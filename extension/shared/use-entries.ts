import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { LiveEntries, type Listing, type SiteQuery } from "./live-entries.js";
import { logins } from "./logins.js";

interface EntriesOptions {
  /** Must keep its identity between renders. Without it, every login is listed. */
  site?: SiteQuery;
  /** Damage and its repair change what can be read, and fire no event for the logins. */
  damaged: boolean;
}

/** The logins, kept current. */
export function useEntries({ site, damaged }: EntriesOptions): Listing & { readAgain(): void } {
  const [listing, setListing] = useState<Listing>({});
  const live = useRef<LiveEntries>(undefined);
  useLayoutEffect(() => {
    const started = new LiveEntries(logins, { site, onChange: setListing });
    live.current = started;
    return () => started.stop();
  }, [site, damaged]);
  return { ...listing, readAgain: () => live.current?.read() };
}

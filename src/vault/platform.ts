import type { Protection } from "../logins/types.js";
import type { VaultNote } from "./header.js";
import type { Rows, Slot } from "./rows.js";
import type { Session } from "./session.js";
import type { KeySources } from "./ways/way.js";

/** What a vault runs on: a browser, or memory in tests. */
export interface Platform extends KeySources {
  rows: Rows;
  note: Slot<VaultNote>;
  session: Session;
  /** The protection of a new vault. */
  protection: Protection;
  /** True if nothing can wake the background for the idle lock. */
  lacksAlarms?: boolean;
}

import { LoginTable } from "./login-table.js";
import type { Store } from "./meta.js";
import { Outbox } from "./outbox.js";

/** An unlocked vault's data. */
export interface Tables {
  store: Store;
  logins: LoginTable;
  outbox: Outbox;
}

export function tablesOf(store: Store): Tables {
  return { store, logins: new LoginTable(store), outbox: new Outbox(store) };
}

import type { Kdf } from "../logins/options.js";
import type { LoginRecord } from "../logins/types.js";
import type { Tables } from "../vault/keeper.js";
import type { Area } from "./area.js";
import type { Ticker } from "./clock.js";
import type { Ledger } from "./ledger.js";

/** What the steps of roaming work with. They run one at a time. */
export interface Context {
  area: Area;
  kdf: Kdf;
  ticker: Ticker;
  /** The `addonId` option, or its default. */
  addonId: string;
  /** Whether the developer lets a login roam. */
  roams(record: LoginRecord): boolean;
  /** Runs a job in one transaction. The logins that it changes go on to the host, and are not noted as edits. */
  inVault<Result>(job: (ledger: Ledger, tables: Tables) => Result | Promise<Result>): Promise<Result>;
}

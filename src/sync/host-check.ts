import type { LoginsError } from "../logins/errors.js";
import type { Store } from "../vault/meta.js";
import type { JobQueue } from "../vault/job-queue.js";
import { canRefill, cursorsOf, exchange } from "./exchange.js";
import type { HostRequest } from "./host-client.js";

/** A host that does not answer in this time counts as absent. */
const PATIENCE = 30_000;
/** How a host of any release words it. */
const DAMAGE = /^The sealed file of vault \S+ is damaged/;

type Finding = "whole" | "damaged" | "replaced" | "unreachable";

async function examine(request: HostRequest, cursors: string[]): Promise<Finding> {
  try {
    const { since, verified } = await request("pull", { cursors, verify: true }, false);
    if (since === null) return "replaced";
    // The first release's host checks only what it reads.
    if (!verified) await request("pull", { cursors: [] }, false);
    return "whole";
  } catch (error) {
    return DAMAGE.test((error as LoginsError).message) ? "damaged" : "unreachable";
  }
}

function examineInTime(request: HostRequest, cursors: string[]): Promise<Finding> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve("unreachable"), PATIENCE);
    void examine(request, cursors)
      .then(resolve)
      .finally(() => clearTimeout(timer));
  });
}

function isRefillUnfinished({ meta: { hostRepair, pending, lastSynced } }: Store): boolean {
  return !!hostRepair && pending > 0 && (lastSynced ?? 0) <= hostRepair.time;
}

/**
 * Makes sure that the host still has what it acknowledged, before an open vault is discarded. It raises no prompt.
 * It rejects only if the host's file is damaged and could not be filled again, when this vault may be the last copy.
 */
export async function secureHostCopy(queue: JobQueue, request: HostRequest): Promise<void> {
  const store = await queue.run(async (tables) => {
    await tables.store.loadPrefix("");
    return tables.store;
  });
  if (!canRefill(store)) return;

  const finding = await examineInTime(request, cursorsOf(store));
  if (finding === "unreachable") return;
  if (finding === "damaged" || isRefillUnfinished(store)) await exchange(queue, request);
  // That may also be a store which has never taken this vault's logins, and never will.
  else if (finding === "replaced") await exchange(queue, request).catch(console.warn);
}

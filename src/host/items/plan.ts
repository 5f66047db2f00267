import type { LoginRecord } from "../../logins/types.js";
import type { Item, ItemContent } from "../keyring/secret-service.js";
import { fingerprint, sameContent, toItem } from "./format.js";
import type { Backlog, KnownItem } from "./intake.js";

/** An item to make, to remove, or with both, to rewrite. */
export interface Step {
  item?: Item;
  wanted?: ItemContent;
}

export interface Plan {
  steps: Step[];
  /** What the file must note before the first step. */
  backlog: Backlog;
}

/** The fewest writes that leave one item for each of `logins`. Removals come last, so no password is ever absent. */
export function planMirror(vault: string, logins: LoginRecord[], known: KnownItem[]): Plan {
  const byId = new Map<string, KnownItem[]>();
  for (const entry of known) {
    const earlier = byId.get(entry.id) ?? [];
    byId.set(entry.id, [...earlier, entry]);
  }

  const steps: Step[] = [];
  const bases = new Map<string, LoginRecord | null>();
  const surplus = new Set(known);
  for (const login of logins) {
    const wanted = toItem(vault, login);
    const candidates = byId.get(login.id) ?? [];
    const current = candidates.find(({ item }) => sameContent(item, wanted));
    const chosen = current ?? candidates[0];
    if (chosen) surplus.delete(chosen);
    if (current) continue;
    steps.push({ item: chosen?.item, wanted });
    bases.set(login.id, chosen?.base ?? null);
  }
  const live = new Set(logins.map(({ id }) => id));
  for (const { item, id, base } of surplus) {
    steps.push({ item });
    if (base && !live.has(id)) bases.set(id, base);
  }
  const outdated = steps.flatMap(({ item }) => (item ? fingerprint(item) : []));
  return { steps, backlog: { bases: [...bases], outdated } };
}

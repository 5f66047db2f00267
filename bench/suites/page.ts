import { withArena } from "../arena.js";
import type { VaultTasks } from "../extension/vault-background.js";
import type { PageTasks } from "../extension/vault-page.js";
import type { BrowserRun, PageCall } from "../results.js";
import { inTurn } from "./turns.js";

const CALLS: PageCall[] = ["secrets.set", "store", "secrets.get", "search"];
const ROUNDS = 21;
const GUEST = { background: 'import "./extension/vault-background.ts";', page: 'import "./extension/vault-page.ts";' };

/** A secret's calls from a page, and the login calls that they turn into. */
export function measurePage({ browser, options, results }: BrowserRun): Promise<void> {
  return withArena({ browser, guests: { vault: GUEST } }, async (arena) => {
    await arena.tasks<VaultTasks>("vault").openPage();
    const page = arena.tasks<PageTasks>("vault", "page");
    // This fills the vault, and warms the code up.
    for (const call of CALLS) await page[call]();
    for (let round = 0; round < options.rounds(ROUNDS); round++) {
      for (const call of inTurn(CALLS, round)) results.add(`page ${call}`, await page[call]());
    }
  });
}

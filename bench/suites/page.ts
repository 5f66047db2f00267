import { withArena } from "../arena.js";
import { LARGEST_SIZE, MAIN_SIZE } from "../contestants.js";
import type { VaultTasks } from "../extension/vault-background.js";
import type { PageTasks } from "../extension/vault-page.js";
import { entries } from "../logins.js";
import { inTurn, VAULT_GUEST, withKeyring, type BrowserRun } from "./suite.js";

/** A warm lookup from a page, the same in the background, and bare round trips between the two. */
export function measurePage({ browser, options, results }: BrowserRun): Promise<void> {
  const size = options.sizeFor(MAIN_SIZE);
  return withArena({ browser, guests: { vault: VAULT_GUEST } }, async (arena) => {
    const background = arena.tasks<VaultTasks>("vault");
    const page = arena.tasks<PageTasks>("vault", "page");
    await background.install({});
    await background.import({ size });
    await background.openPage();
    const origins = entries({ size }, 0, Math.min(size, 200)).map(({ origin }) => origin);
    const ways = Object.entries({
      page: page.find,
      background: background.find,
      message: page.bareMessage,
      port: page.barePort,
    });
    for (const [, warmUp] of ways) await warmUp(origins);
    for (let round = 0; round < options.rounds(9); round++) {
      for (const [way, call] of inTurn(ways, round)) results.add([browser, size, "page", way], await call(origins));
    }
  });
}

/** Every method, from a page, on the largest vault, with a host. */
export function measureMethods({ browser, options, results }: BrowserRun): Promise<void> {
  const size = options.sizeFor(LARGEST_SIZE);
  return withKeyring((keyring) =>
    withArena({ browser, guests: { vault: VAULT_GUEST }, keyring }, async (arena) => {
      const background = arena.tasks<VaultTasks>("vault");
      await arena.installHost("vault", "methods");
      await background.install({ keyring: { vault: "methods" } });
      await background.openPage();
      const times = await arena.tasks<PageTasks>("vault", "page").everyMethod({ size });
      for (const [method, ms] of Object.entries(times)) results.add([browser, size, "methods", method], ms);
    }),
  );
}

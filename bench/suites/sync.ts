import { withArena, type Arena } from "../arena.js";
import { LARGEST_SIZE, MAIN_SIZE } from "../contestants.js";
import type { VaultTasks } from "../extension/vault-background.js";
import { digest, entries } from "../logins.js";
import { allProcesses, hostProcesses, megabytes, peakDuring } from "../processes.js";
import { expectEqual } from "../results.js";
import { inTurn, VAULT_GUEST, withKeyring, type BrowserRun } from "./suite.js";

/** Empties the profile's vault, and syncs it with the host's vault of this name. */
export async function openAfresh(arena: Arena, guest: string, vault: string): Promise<VaultTasks> {
  const tasks = arena.tasks<VaultTasks>(guest);
  await arena.stopBackgrounds();
  await tasks.wipe();
  await tasks.install({ keyring: { vault } });
  return tasks;
}

/** An import and its first sync to the sealed store, with the host's memory. */
export function measureFirstSync({ browser, options, results }: BrowserRun): Promise<void> {
  const size = options.sizeFor(MAIN_SIZE);
  return withKeyring((keyring) =>
    withArena({ browser, guests: { vault: VAULT_GUEST }, keyring }, async (arena) => {
      for (let round = 0; round < options.rounds(3); round++) {
        await arena.installHost("vault", `first-${round}`);
        const vault = await openAfresh(arena, "vault", `first-${round}`);
        const earlier = new Set(allProcesses());
        const readHosts = (): number => {
          const hosts = hostProcesses(
            keyring.env.HOME,
            allProcesses().filter((pid) => !earlier.has(pid)),
          );
          return Math.max(0, ...hosts.map((pid) => megabytes(pid, "VmHWM")));
        };
        const [peak, { importMs, syncMs }] = await peakDuring(readHosts, () => vault.importAndSync({ size }));
        results.add([browser, size, "first-sync", "import"], importMs);
        results.add([browser, size, "first-sync", "sync"], syncMs);
        results.add([browser, size, "host-mb", "first-sync"], peak);
      }
      const refilled = await openAfresh(arena, "vault", "first-0");
      expectEqual("The host's copy", await refilled.list(), digest(entries({ size })));
    }),
  );
}

/** One change to the sealed store of a small vault and of a large one, in turns. Each sync starts a host. */
export function measureSyncOne({ browser, options, results }: BrowserRun): Promise<void> {
  const sizes = [...new Set([options.sizeFor(1_000), options.sizeFor(LARGEST_SIZE)])];
  const guests = Object.fromEntries(sizes.map((size) => [`of-${size}`, VAULT_GUEST]));
  return withKeyring((keyring) =>
    withArena({ browser, guests, keyring }, async (arena) => {
      for (const size of sizes) {
        const name = `of-${size}`;
        await arena.installHost(name, name);
        await arena.tasks<VaultTasks>(name).install({ keyring: { vault: name } });
        await arena.tasks<VaultTasks>(name).importAndSync({ size });
      }
      for (let round = 0; round < options.rounds(9); round++) {
        for (const size of inTurn(sizes, round)) {
          const { syncMs, pushed } = await arena.tasks<VaultTasks>(`of-${size}`).createAndSync({ size }, size + round);
          // The automatic sync came first, so this was the time of two.
          if (!pushed) continue;
          expectEqual("A sync of one change", pushed, 1);
          results.add([browser, size, "sync-one", "ours"], syncMs);
        }
      }
      if (sizes.some((size) => !results.get(browser, size, "sync-one", "ours"))) throw new Error("No sync pushed.");
    }),
  );
}

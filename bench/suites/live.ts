import { withArena } from "../arena.js";
import type { VaultTasks } from "../extension/vault-background.js";
import { digest, entryAt } from "../logins.js";
import { expectEqual } from "../results.js";
import { VAULT_GUEST, withKeyring, type Run } from "./suite.js";
import { MAIN_SIZE } from "../contestants.js";

/** From the start of `create` in one browser to `onCreated` in the other, under the name of the one that hears. */
export function measureLive({ options, results }: Run): Promise<void> {
  const size = options.sizeFor(MAIN_SIZE);
  const browsers = [options.browsers[0]!, options.browsers.at(-1)!] as const;
  const guests = { vault: VAULT_GUEST };
  return withKeyring((keyring) =>
    withArena({ browser: browsers[0], guests, keyring }, (first) =>
      withArena({ browser: browsers[1], guests, keyring }, async (second) => {
        const vaults = [first, second].map((arena) => arena.tasks<VaultTasks>("vault"));
        const settings = { keyring: { vault: "live", live: true } };
        for (const arena of [first, second]) await arena.installHost("vault", "live");
        await vaults[0]!.install(settings);
        await vaults[0]!.importAndSync({ size });
        await vaults[1]!.install(settings);

        for (let turn = 0; turn < 2 * options.rounds(9); turn++) {
          const [hearer, writer] = [vaults[turn % 2]!, vaults[1 - (turn % 2)]!];
          await hearer.expectLogin();
          const began = await writer.create({ size }, size + turn);
          const arrival = await hearer.arrival();
          expectEqual("onCreated", arrival.digest, digest([entryAt({ size }, size + turn)]));
          results.add([browsers[turn % 2]!, size, "live", "ours"], arrival.at - began);
        }
      }),
    ),
  );
}

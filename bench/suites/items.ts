import { rm } from "node:fs/promises";
import { join } from "node:path";
import { Message, sessionBus, Variant } from "@jellybrick/dbus-next";
import type { TestKeyring } from "../../src/testing/keyring.js";
import { withArena } from "../arena.js";
import { timed } from "../extension/timing.js";
import { entries, type Entry } from "../logins.js";
import { expectEqual } from "../results.js";
import { inTurn, VAULT_GUEST, withKeyring, type BrowserRun } from "./suite.js";
import { openAfresh } from "./sync.js";

/** The keyring's time grows with the square of this. A small number weighs our fixed costs more. */
export const ITEMS = 300;
const SCHEMA = "org.webextlogins.Login";
const ROOT = "/org/freedesktop/secrets";

/** One `CreateItem` after another, with the attributes that the host gives, on an open connection. */
async function createBareItems(keyring: TestKeyring, vault: string, logins: Entry[]): Promise<number> {
  const bus = sessionBus({ busAddress: keyring.env.DBUS_SESSION_BUS_ADDRESS });
  async function call(path: string, method: string, signature: string, ...body: unknown[]): Promise<unknown[]> {
    const [type, member] = method.split(".");
    const names = { destination: "org.freedesktop.secrets", interface: `org.freedesktop.Secret.${type}`, member };
    return (await bus.call(new Message({ ...names, path, signature, body })))!.body;
  }
  try {
    const [, session] = await call(ROOT, "Service.OpenSession", "sv", "plain", new Variant("s", ""));
    const [ms] = await timed(async () => {
      for (const { origin, username, password, httpRealm, formActionOrigin } of logins) {
        const target = httpRealm === null ? { formActionOrigin } : { httpRealm };
        const attributes = { "xdg:schema": SCHEMA, vault, id: crypto.randomUUID(), origin, username, ...target };
        const properties = {
          "org.freedesktop.Secret.Item.Label": new Variant("s", `${username} at ${origin}`),
          "org.freedesktop.Secret.Item.Attributes": new Variant("a{ss}", attributes),
        };
        const secret = [session, Buffer.alloc(0), Buffer.from(password), "text/plain"];
        await call(`${ROOT}/collection/login`, "Collection.CreateItem", "a{sv}(oayays)b", properties, secret, false);
      }
    });
    return ms;
  } finally {
    bus.disconnect();
  }
}

async function empty(keyring: TestKeyring): Promise<void> {
  await keyring.stop();
  await rm(join(keyring.env.XDG_DATA_HOME, "keyrings"), { recursive: true });
  await keyring.start();
}

/** A first sync to the items store, and the same items made directly, each in an empty keyring. */
export function measureItems({ browser, options, results }: BrowserRun): Promise<void> {
  const size = options.sizeFor(ITEMS);
  return withKeyring((keyring) =>
    withArena({ browser, guests: { vault: VAULT_GUEST }, keyring }, async (arena) => {
      const ways = Object.entries({
        bare: (vault: string) => createBareItems(keyring, vault, entries({ size })),
        async ours(vault: string) {
          await arena.installHost("vault", vault, ["--store", "items"]);
          const { syncMs } = await (await openAfresh(arena, "vault", vault)).importAndSync({ size });
          return syncMs;
        },
      });
      for (let round = 0; round < options.rounds(3); round++) {
        for (const [who, fill] of inTurn(ways, round)) {
          const vault = `items-${round}`;
          await empty(keyring);
          const ms = await fill(vault);
          const { stdout } = await keyring.secretTool(["search", "--all", "xdg:schema", SCHEMA, "vault", vault]);
          expectEqual("secret-tool", stdout.match(/^secret = /gm)?.length, size);
          results.add([browser, size, "items", who], ms);
        }
      }
    }),
  );
}

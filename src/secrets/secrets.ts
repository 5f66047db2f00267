import type { Logins } from "../logins/api.js";
import { invalid } from "../logins/errors.js";
import { fromPassword, fromUsername, toPassword, toUsername } from "./encoding.js";
import { migrate } from "./migrate.js";
import { openShelf } from "./shelf.js";
import { createTurns } from "./turns.js";
import type { Secrets, Surroundings } from "./types.js";
import { watch } from "./watch.js";

export function createSecrets(logins: Logins, surroundings: Surroundings): Secrets {
  const shelf = openShelf(logins);
  const turns = createTurns();

  const read = (username: string): Promise<string | undefined> => turns.pass(username, () => shelf.read(username));

  async function write(name: string, password?: string): Promise<void> {
    const username = toUsername(name);
    await turns.pass(username, () => shelf.write(username, password));
  }

  function exclusively<Result>(username: string, work: () => Promise<Result>): Promise<Result> {
    return turns.hold(username, () => surroundings.withLock(`webext-logins/secrets/${username}`, work));
  }

  const secrets: Secrets = {
    get: async <Value>(name: string) => fromPassword(await read(toUsername(name))) as Value,
    set: async (name, value) => write(name, toPassword(value)),
    remove: (name) => write(name),

    async keys() {
      // A name with a queue is asked for in its turn, so that earlier calls show in the list and later ones do not.
      const busy = turns.busy();
      const [stored, passwords] = await Promise.all([shelf.usernames(), Promise.all(busy.map(read))]);
      const idle = stored.filter((username) => !busy.includes(username));
      const usernames = [...idle, ...busy.filter((_, index) => passwords[index])];
      return usernames.flatMap((username) => fromUsername(username) ?? []).sort();
    },

    async update(name, change) {
      const username = toUsername(name);
      if (typeof change !== "function") throw invalid("change", "change must be a function.");
      return exclusively(username, async () => {
        const before = await shelf.read(username);
        const value = await turns.inside(username, () => change(fromPassword(before) as never));
        const after = value === undefined ? undefined : toPassword(value);
        // Another context's `set` or `remove` takes no lock. If one came meanwhile, it counts as the later call.
        if (after !== before) await shelf.write(username, after, { ifPassword: before ?? null });
        return value;
      });
    },

    watch: (name, listener) => watch({ logins, shelf, surroundings }, toUsername(name), listener as never),
    migrate: (options) => migrate({ shelf, surroundings, exclusively }, options),

    storage: {
      async getItem(name) {
        const password = await read(toUsername(name));
        const value = fromPassword(password);
        return typeof value === "string" ? value : (password ?? null);
      },
      async setItem(name, value) {
        if (typeof value !== "string") throw invalid("value", "value must be a string.");
        return secrets.set(name, value);
      },
      removeItem: (name) => write(name),
    },
  };
  return secrets;
}

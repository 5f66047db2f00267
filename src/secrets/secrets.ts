import type { Logins } from "../logins/api.js";
import { SECRET_REALM } from "../logins/reserved.js";
import { checkType } from "./check-type.js";
import { fromPassword, fromUsername, toPassword, toUsername } from "./encoding.js";
import { migrate } from "./migrate.js";
import { listUsernames, readPassword, writePassword } from "./secret-logins.js";
import { callChange, enqueue, inTurn, type Queues } from "./turns.js";
import type { Secrets, Surroundings } from "./types.js";
import { watch } from "./watch.js";

/** Secrets over any `logins`. A context needs exactly one, since it holds the order of that context's calls. */
export function createSecrets(logins: Logins, surroundings: Surroundings): Secrets {
  const queues: Queues = new Map();

  function read(username: string): Promise<string | undefined> {
    return inTurn(queues, username, () => readPassword(logins, username));
  }

  async function write(name: string, password?: string): Promise<void> {
    const username = toUsername(name);
    await inTurn(queues, username, () => writePassword(logins, username, password));
  }

  function exclusively<Result>(username: string, work: () => Promise<Result>): Promise<Result> {
    return enqueue(queues, username, () => surroundings.withLock(`${SECRET_REALM}/${username}`, work));
  }

  return {
    get: async <Value>(name: string) => fromPassword(await read(toUsername(name))) as Value,
    set: async (name, value) => write(name, toPassword(value)),
    remove: (name) => write(name),

    async keys() {
      // A name with a queue is asked for in its turn, so that earlier calls show in the list and later ones do not.
      const busy = [...queues.keys()];
      const [stored, passwords] = await Promise.all([listUsernames(logins), Promise.all(busy.map(read))]);
      const idle = stored.filter((username) => !busy.includes(username));
      const busyWithValue = busy.filter((_, index) => passwords[index]);
      return [...idle, ...busyWithValue].flatMap((username) => fromUsername(username) ?? []).sort();
    },

    async update(name, change) {
      const username = toUsername(name);
      checkType(change, "change", "function");
      return exclusively(username, async () => {
        const before = await readPassword(logins, username);
        const value = await callChange(queues, username, () => change(fromPassword(before) as never));
        const after = value === undefined ? undefined : toPassword(value);
        // Another context's `set` or `remove` takes no lock. If one came meanwhile, it counts as the later call.
        const condition = { ifPassword: before ?? null };
        if (after !== before) await writePassword(logins, username, after, { condition });
        return value;
      });
    },

    watch: (name, listener) => watch(logins, surroundings, toUsername(name), listener as never),
    migrate: (options) => migrate(logins, surroundings, exclusively, options),

    storage: {
      async getItem(name) {
        const password = await read(toUsername(name));
        const value = fromPassword(password);
        return typeof value === "string" ? value : (password ?? null);
      },
      async setItem(name, value) {
        checkType(value, "value", "string");
        return write(name, toPassword(value));
      },
      removeItem: (name) => write(name),
    },
  };
}

import { createHash } from "node:crypto";
import { Service } from "../../src/background/service.js";
import { keyringError, LoginsError } from "../../src/logins/errors.js";
import { memoryRows, memorySlot } from "../../src/testing/memory-storage.js";
import { Session } from "../../src/vault/session.js";

/** A profile in memory whose options can change at a restart, and whose disk can fill. */
export function createProfile(options = {}) {
  const rows = memoryRows();
  const note = memorySlot();
  const profile = {
    rows,
    sessionSlot: memorySlot(),
    ticketSlot: memorySlot(),
    isFull: false,
    /** How often the old files were erased. */
    erasures: 0,
    header: async () => (await rows.read(["header"]))[0],
    async editHeader(edit) {
      const header = structuredClone(await profile.header());
      edit(header);
      await rows.write(new Map([["header", header]]));
    },
    restart(changes) {
      const { idle, ...rest } = Object.assign(options, changes);
      const session = new Session(profile.sessionSlot, idle, profile.ticketSlot);
      const platform = { protection: "device", rows: disk, note, session, ...rest };
      profile.service = new Service({ addonId: "test", platform });
      profile.logins = profile.service.api;
    },
    restartBrowser(changes) {
      profile.sessionSlot = memorySlot();
      profile.restart(changes);
    },
    state: async () => (await profile.logins.getStatus()).state,
  };
  const disk = new Proxy(rows, {
    get(_, name) {
      if (typeof rows[name] !== "function") return rows[name];
      return async (...args) => {
        if (profile.isFull && ["write", "replace"].includes(name)) {
          profile.service.queue.keeper.forget();
          throw new LoginsError("storage", "The disk is full.");
        }
        if (name === "replace") profile.erasures++;
        return rows[name](...args);
      };
    },
  });
  profile.restart();
  return profile;
}

/** The platform's fields for a host that allows some vaults, and an extension that names one. */
export function hostWith(allowed, configured = allowed[0]) {
  async function source({ salt, vault = configured }) {
    if (!allowed.includes(vault)) throw keyringError("hostForbidden", `This extension may not open vault ${vault}.`);
    return createHash("sha256").update(`${vault}/${salt}`).digest("base64");
  }
  return { keyring: () => source, hostVaults: { configured, allowed: async () => allowed } };
}

/** Stands in for Argon2id where its cost adds nothing. */
export const quickKdf = {
  name: "argon2id",
  costs: { passes: 3 },
  accepts: ({ passes }) => passes === 3,
  derive: async (password, salt) => createHash("sha256").update(password).update(salt).digest(),
};

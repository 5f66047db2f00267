import type { LoginsMethods, MethodOfKind } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import { importLogins, readImportOptions } from "../logins/import.js";
import { readString, type Fields } from "../logins/input.js";
import { sameKey } from "../logins/primary-key.js";
import { readQuery } from "../logins/query.js";
import { changedRecord, newRecord, readChanges, readLoginInput, toLogin } from "../logins/record.js";
import type { BaseDomain, Login, LoginRecord } from "../logins/types.js";
import {
  addRecord,
  holdersOfKey,
  keyChanges,
  replaceRecord,
  storeOver,
  storeRecord,
  valueChanges,
} from "../logins/write.js";
import type { Tables } from "../vault/keeper.js";
import { tableKey } from "../vault/login-table.js";
import { TABLES } from "../vault/page.js";
import { checkOrigin, refuseChosenId, type Scope } from "./access.js";
import { getDisabledOrigins, getSavingEnabled, setSavingEnabled } from "./never-save.js";
import { followMove } from "./own-origin.js";
import { checkCondition, narrowToOwnSecrets } from "./secret-rules.js";

export interface CallContext extends Tables {
  scope: Scope;
  ownOrigin: string;
  baseDomain?: BaseDomain;
}

export type DataMethod = MethodOfKind<"read" | "write">;

type DataMethods = {
  [Name in DataMethod]: (context: CallContext, ...args: unknown[]) => ReturnType<LoginsMethods[Name]>;
};

function readLogin({ store }: CallContext, input: unknown): Fields {
  return readLoginInput(followMove(store.meta, input));
}

async function find({ logins, scope }: CallContext, given: unknown): Promise<LoginRecord | undefined> {
  const id = readString(given, "id");
  if (scope) return (await logins.list([scope])).find((record) => record.id === id);
  await logins.loadIds([id]);
  return logins.byId(id);
}

async function need(context: CallContext, id: unknown): Promise<LoginRecord> {
  const record = await find(context, id);
  if (!record) throw new LoginsError("notFound", "No login has this id. It may have been removed.");
  return record;
}

async function prepareNew(context: CallContext, fields: Fields): Promise<LoginRecord> {
  const record = newRecord(fields, context.ownOrigin, Date.now());
  checkOrigin(context.scope, record.origin);
  await context.logins.loadGroups([tableKey(record)]);
  return record;
}

async function prepareId({ logins, scope }: CallContext, id: string): Promise<void> {
  refuseChosenId(scope);
  await logins.loadIds([id]);
}

async function prepareChange(context: CallContext, stored: LoginRecord, changes: Fields): Promise<LoginRecord> {
  const record = changedRecord(stored, changes, Date.now());
  checkOrigin(context.scope, record.origin);
  if (record.id !== stored.id) await prepareId(context, record.id);
  await context.logins.loadGroups([tableKey(record)]);
  return record;
}

async function change(context: CallContext, id: unknown, changes: Fields): Promise<Login> {
  const stored = await need(context, id);
  const record = await prepareChange(context, stored, changes);
  return toLogin(replaceRecord(context.logins, stored, record));
}

/** The login that `remove` was given: as its id, or as a login, whose id counts or else its primary key. */
async function needNamed(context: CallContext, given: unknown): Promise<LoginRecord> {
  if (typeof given !== "object" || given === null) return need(context, given);
  const fields = readLogin(context, given);
  if ("id" in fields) return need(context, fields.id);
  const key = await prepareNew(context, { ...fields, password: "unused" });
  const record = context.logins.group(key).find((other) => sameKey(other, key));
  if (!record) throw new LoginsError("notFound", "No login has this primary key. It may have been removed.");
  return record;
}

async function select(context: CallContext, input: unknown): Promise<LoginRecord[]> {
  const { store, logins, scope, ownOrigin, baseDomain } = context;
  const query = readQuery(narrowToOwnSecrets(followMove(store.meta, input), ownOrigin), baseDomain);
  if (query.origin !== undefined) checkOrigin(scope, query.origin);
  const origins = scope ? [scope] : query.origins;
  if (query.id === undefined || origins || query.skipDamaged) {
    return query.select(await logins.list(origins, { skipDamaged: query.skipDamaged }));
  }
  const record = await find(context, query.id);
  return query.select(record ? [record] : []);
}

/** The methods that work on an open vault. Arguments are as the caller gave them, unchecked. */
export const dataMethods: DataMethods = {
  async create(context, input) {
    const fields = readLogin(context, input);
    const record = await prepareNew(context, fields);
    const isIdChosen = fields.id != null;
    if (isIdChosen) await prepareId(context, record.id);
    return toLogin(addRecord(context.logins, record, { isIdChosen }));
  },

  async store(context, input, condition) {
    const fields = readLogin(context, input);
    const stored = fields.id == null ? undefined : await find(context, fields.id);
    if (stored) {
      const changed = await prepareChange(context, stored, { ...valueChanges(fields), ...keyChanges(fields) });
      return toLogin(storeOver(context.logins, stored, changed));
    }
    const record = await prepareNew(context, fields);
    checkCondition(context.logins, record, condition);
    if (fields.id != null && !holdersOfKey(context.logins, record).length) await prepareId(context, record.id);
    return toLogin(storeRecord(context.logins, record, fields, Date.now()));
  },

  update: (context, id, changes) => change(context, id, readChanges(followMove(context.store.meta, changes))),

  touch: (context, id) => change(context, id, { timeLastUsed: Date.now(), timesUsedIncrement: 1 }),

  async remove(context, given, condition) {
    const records = new Map<string, LoginRecord>();
    for (const one of Array.isArray(given) ? given : [given]) {
      const record = await needNamed(context, one);
      checkCondition(context.logins, record, condition);
      records.set(record.id, record);
    }
    for (const record of records.values()) context.logins.replace(record, null);
  },

  async removeAll({ logins }) {
    for (const record of await logins.list()) logins.replace(record, null);
  },

  async get(context, id) {
    const record = await find(context, id);
    return record ? toLogin(record) : null;
  },

  search: async (context, query) => (await select(context, query)).map(toLogin),

  async count(context, query) {
    const { store, logins, scope } = context;
    if (query === undefined && !scope) {
      // The pages are still read, so that damage is not counted as logins.
      await store.loadPrefix(TABLES.logins);
      if (!store.damaged) return logins.size;
    }
    return (await select(context, query)).length;
  },

  getHistory: async (context, id) => (await need(context, id)).history.map((entry) => ({ ...entry })),

  async import({ store, logins, ownOrigin }, inputs, options) {
    const { onConflict, dryRun } = readImportOptions(options);
    await logins.loadAll();
    const rollBack = store.savepoint();
    const earlierChanges = [...logins.changes];
    const followed = Array.isArray(inputs) ? inputs.map((input) => followMove(store.meta, input)) : inputs;
    const rows = importLogins(logins, followed, { onConflict, ownOrigin, now: Date.now() });
    if (dryRun && rollBack()) {
      logins.forgetIds();
      logins.changes = earlierChanges;
    }
    return { rows };
  },

  getSavingEnabled,
  setSavingEnabled,
  getDisabledOrigins,
};

import { METHOD_RULES } from "../logins/api.js";
import { LoginsError } from "../logins/errors.js";
import type { ImportReport, ImportRow, Login } from "../logins/types.js";
import { CUT_OFF, RETRY_WINDOW, type CallTicket } from "../protocol/page.js";
import { updateMeta } from "../vault/meta.js";
import type { Slot } from "../vault/rows.js";
import { dataMethods, type CallContext, type DataMethod } from "./methods.js";

/** Bounds the head, which every commit writes. An older call still settles, as cut off. */
const MAX_CALLS = 256;
const RESULTS: ImportRow["result"][] = ["added", "updated", "unchanged", "conflict", "invalid"];

function cutOff(): LoginsError {
  return new LoginsError("storage", CUT_OFF);
}

/** What it takes to answer again, with no secret in it: a login's id, or an import's results in runs. */
function noteOf(method: DataMethod, result: unknown): string {
  if (method !== "import") return (result as Login | undefined)?.id ?? "";
  const digits = (result as ImportReport).rows.map((row) => RESULTS.indexOf(row.result)).join("");
  return digits.replace(/0+|1+|2+|3+|4+/g, (run) => `${run[0]}${run.length},`);
}

async function answerAgain(context: CallContext, method: DataMethod, args: unknown[], note: string): Promise<unknown> {
  if (method === "import") {
    const digits = note.replace(/(\d)(\d+),/g, (_, digit: string, length: string) => digit.repeat(Number(length)));
    const { rows } = await dataMethods.import(context, args[0], { dryRun: true });
    return { rows: rows.map((row, index) => ({ ...row, result: RESULTS[Number(digits[index])] })) };
  }
  const login = note ? await dataMethods.get(context, note) : undefined;
  if (login === null) throw cutOff();
  return login;
}

/** Runs a page's call, unless an earlier run of the background did. A write's receipt shares its transaction. */
export async function applyOnce(
  context: CallContext,
  method: DataMethod,
  args: unknown[],
  { client, id, oldest, again }: CallTicket,
): Promise<unknown> {
  const { store } = context;
  if (METHOD_RULES[method].kind === "read") return dataMethods[method](context, ...args);

  const calls = store.meta.receipts.find((receipts) => receipts.client === client)?.calls ?? [];
  if (again && id <= (calls.at(-1)?.[0] ?? 0)) {
    const note = calls.find(([number]) => number === id)?.[1];
    // A later call has been applied, so this one must not be now: that would break their order.
    if (note === undefined) throw cutOff();
    return answerAgain(context, method, args, note);
  }

  const result = await dataMethods[method](context, ...args);
  if (store.isDirty && !(method === "import" && !context.logins.changes.length)) {
    const at = Date.now();
    const kept = calls.filter(([number]) => number >= oldest).slice(-MAX_CALLS);
    const others = store.meta.receipts.filter((other) => other.client !== client && at - other.at < 2 * RETRY_WINDOW);
    updateMeta(store, { receipts: [...others, { client, at, calls: [...kept, [id, noteOf(method, result)]] }] });
  }
  return result;
}

/** A reset can leave no receipt in the vault, and a second one would discard what was written after the first. */
export async function claimReset(lastReset: Slot<string>, { client, id }: CallTicket): Promise<void> {
  if ((await lastReset.get()) === client + id) throw cutOff();
  await lastReset.set(client + id);
}

import { METHOD_RULES, type MethodOfKind } from "../logins/api.js";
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

/** An import's results as runs, each a result's digit, a length and a comma. `"03,21,"` is 3 added and 1 unchanged. */
function packResults(rows: ImportRow[]): string {
  const runs: { result: ImportRow["result"]; length: number }[] = [];
  for (const { result } of rows) {
    const last = runs.at(-1);
    if (last?.result === result) last.length++;
    else runs.push({ result, length: 1 });
  }
  return runs.map(({ result, length }) => `${RESULTS.indexOf(result)}${length},`).join("");
}

function unpackResults(packed: string): ImportRow["result"][] {
  return packed.split(",").flatMap((run) => {
    const result = RESULTS[Number(run.charAt(0))];
    const length = Number(run.slice(1));
    return Array(length).fill(result);
  });
}

/** What it takes to answer again, with no secret in it. The compiler refuses a write that gives any other type. */
function receiptFor(result: Login | ImportReport | void): string {
  if (!result) return "";
  return "rows" in result ? packResults(result.rows) : result.id;
}

async function answerAgain(
  context: CallContext,
  method: DataMethod,
  args: unknown[],
  receipt: string,
): Promise<unknown> {
  if (method === "import") {
    const results = unpackResults(receipt);
    const { rows } = await dataMethods.import(context, args[0], { dryRun: true });
    return { rows: rows.map((row, index) => ({ ...row, result: results[index] })) };
  }
  if (!receipt) return undefined;
  const login = await dataMethods.get(context, receipt);
  if (!login) throw cutOff();
  return login;
}

function isWrite(method: DataMethod): method is MethodOfKind<"write"> {
  return METHOD_RULES[method].kind === "write";
}

/** Runs a page's call, unless an earlier run of the background did. A write's receipt shares its transaction. */
export async function applyOnce(
  context: CallContext,
  method: DataMethod,
  args: unknown[],
  { client, id, oldest, again }: CallTicket,
): Promise<unknown> {
  const { store } = context;
  if (!isWrite(method)) return dataMethods[method](context, ...args);

  const calls = store.meta.receipts.find((receipts) => receipts.client === client)?.calls ?? [];
  const [lastApplied = 0] = calls.at(-1) ?? [];
  if (again && id <= lastApplied) {
    const [, receipt] = calls.find(([number]) => number === id) ?? [];
    // A later call has been applied, so this one must not be now: that would break their order.
    if (receipt === undefined) throw cutOff();
    return answerAgain(context, method, args, receipt);
  }

  const result = await dataMethods[method](context, ...args);
  const isEmptyImport = method === "import" && !context.logins.changes.length;
  if (store.isDirty && !isEmptyImport) {
    const at = Date.now();
    const kept = calls.filter(([number]) => number >= oldest).slice(-MAX_CALLS);
    const others = store.meta.receipts.filter((other) => other.client !== client && at - other.at < 2 * RETRY_WINDOW);
    updateMeta(store, { receipts: [...others, { client, at, calls: [...kept, [id, receiptFor(result)]] }] });
  }
  return result;
}

/** A reset can leave no receipt in the vault, and a second one would discard what was written after the first. */
export async function claimReset(lastReset: Slot<string>, { client, id }: CallTicket): Promise<void> {
  if ((await lastReset.get()) === client + id) throw cutOff();
  await lastReset.set(client + id);
}

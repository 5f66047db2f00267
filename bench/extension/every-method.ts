import type { Logins } from "webext-logins";
import { METHODS, type LoginsMethods, type MethodName } from "../../src/logins/api.js";
import { digest, entries, entryAt, type Dataset } from "../logins.js";
import { timed } from "./timing.js";

type Result<Name extends MethodName> = Awaited<ReturnType<LoginsMethods[Name]>>;

/** Fills an empty vault, calls each method on it, checks what it did, and gives the time of each one's first call. */
export async function callEveryMethod(logins: Logins, dataset: Dataset): Promise<Record<string, number>> {
  const times: Record<string, number> = {};
  async function call<Name extends MethodName>(
    name: Name,
    args: Parameters<LoginsMethods[Name]>,
    isRight: (result: Result<Name>) => boolean | Promise<boolean>,
  ): Promise<Result<Name>> {
    const method = logins[name] as (...given: unknown[]) => Promise<Result<Name>>;
    const [ms, result] = await timed(() => method(...args));
    if (!(await isRight(result))) throw new Error(`${name} gave a wrong result.`);
    times[name] ??= ms;
    return result;
  }
  const holds = (count: number) => async () => (await logins.count()) === count;
  const isIn = (state: string) => async () => (await logins.getStatus()).state === state;
  const { size } = dataset;
  const all = entries(dataset);
  const extra = entryAt(dataset, size);
  const password = crypto.randomUUID();

  await call("import", [all], ({ rows }) => rows.filter(({ result }) => result === "added").length === size);
  await call("sync", [], async () => (await logins.getStatus()).sync.pending === 0);
  const [oldest] = await call("search", [], (found) => digest(found) === digest(all));
  await call("count", [], (count) => count === size);
  await call("get", [oldest!.id], (login) => login?.password === oldest!.password);
  const { id } = await call("create", [extra], holds(size + 1));
  await call("update", [id, { password: "second" }], (login) => login.password === "second");
  await call("store", [{ ...extra, password: "third" }], (login) => login.id === id && login.password === "third");
  await call("touch", [id], (login) => login.timesUsed > extra.timesUsed);
  await call("getHistory", [id], (history) => history[0]?.password === "second");
  await call("remove", [id], holds(size));
  await call("setSavingEnabled", [extra.origin, false], async () => !(await logins.getSavingEnabled(extra.origin)));
  await call("getSavingEnabled", [extra.origin], (isEnabled) => !isEnabled);
  await call("getDisabledOrigins", [], (origins) => origins.join() === extra.origin);
  await call("getStatus", [], ({ state, damaged }) => state === "unlocked" && !damaged);
  await logins.sync();
  await call("protect", [{ mode: "password", password }], async () => (await logins.getStatus()).hasPassword);
  await call("lock", [], isIn("locked"));
  await call("unlock", [{ password }], holds(size));
  await call("removeAll", [], holds(0));
  await logins.sync();
  await call("reset", [], async () => !(await logins.getStatus()).hasPassword);

  const missed = METHODS.filter((name) => !(name in times));
  if (missed.length) throw new Error(`The benchmark does not call ${missed.join(", ")}.`);
  return times;
}

import { EVENTS, METHODS } from "../../src/logins/api.js";
import { fromErrorData } from "../../src/logins/errors.js";

/** Source for plain data, with the `undefined` and odd numbers that JSON would lose. */
function literal(value) {
  if (value === undefined || typeof value === "number") return String(value);
  if (Array.isArray(value)) return `[${Array.from(value, literal)}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, inner]) => `[${JSON.stringify(key)}]:${literal(inner)}`)}}`;
}

/** An expression that calls `fn`, and gives a promise of its outcome as JSON text. tsx adds calls to `__name`. */
export function callExpression(fn, args) {
  return `(async (__name) => (${fn})(...${literal(args)}))((named) => named).then(
    (value) => JSON.stringify({ value }),
    (error) => JSON.stringify({ error: { ...error, name: error?.name, message: error?.message ?? String(error) } }))`;
}

export function readOutcome(text) {
  const { value, error } = JSON.parse(text);
  if (!error) return value;
  const { name, ...data } = error;
  throw name === "LoginsError" ? fromErrorData(data) : Object.assign(new Error(error.message), error);
}

/** One JavaScript context of a browser: the background, a page or a content script. */
export class Realm {
  #run;

  /** @param {(expression: string) => Promise<string>} run */
  constructor(run) {
    this.#run = run;
    const call = (method, args) => (globalThis.logins ?? chrome.logins)[method](...args);
    /** The methods of this context's API. Calls that are not awaited may arrive in any order. */
    this.logins = Object.fromEntries(METHODS.map((name) => [name, (...args) => this.evaluate(call, name, args)]));
  }

  /** Calls `fn` there, with plain data for arguments. The result comes back as JSON, and a LoginsError as itself. */
  async evaluate(fn, ...args) {
    return readOutcome(await this.#run(callExpression(fn, args)));
  }

  /** Starts listening there, in place of any earlier recording. Gives a function for each `[event, ...args]` so far. */
  async recordEvents(events = EVENTS) {
    await this.evaluate(async (names) => {
      const api = globalThis.logins ?? chrome.logins;
      for (const [name, listener] of globalThis.recorders ?? []) api[name].removeListener(listener);
      globalThis.recorded = [];
      globalThis.recorders = names.map((name) => [name, (...args) => globalThis.recorded.push([name, ...args])]);
      for (const [name, listener] of globalThis.recorders) api[name].addListener(listener);
      // Once this is answered, even with a refusal, the background knows of the listeners.
      await api.getStatus().catch(() => {});
    }, events);
    return () => this.evaluate(() => globalThis.recorded);
  }
}

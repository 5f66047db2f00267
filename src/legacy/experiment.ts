import { connectLogins } from "../client/connect.js";
import { invalid, LoginsError } from "../logins/errors.js";
import { readFields, readString } from "../logins/input.js";
import { normalizeOrigin } from "../logins/origin.js";
import type { Login, LoginInput } from "../logins/types.js";
import { permittedOrigins } from "./host-permissions.js";
import { asStoredAction, asStoredOrigin, hasValues } from "./matching.js";
import { holdingOrder } from "./order.js";

/** A login as the first draft of `browser.logins` has it. */
export interface ExperimentLogin {
  origin: string;
  formSubmitURL: string | null;
  realm: string | null;
  username: string;
  password: string;
  usernameField: string;
  passwordField: string;
}

/** A field that is null counts as left out. */
export type ExperimentQuery = { [Field in keyof ExperimentLogin]?: string | null };

type Method<Input, Result> = (input: Input, callback?: (result?: Result) => unknown) => Promise<Result>;
type Given = Record<string, string | undefined>;

const FIELDS = ["origin", "formActionOrigin", "realm", "username", "password", "usernameField", "passwordField"];

/** The fields that have a value, under the public API's names and as the vault would store them. */
function readGiven(input: unknown, argument: string): Given {
  const given: Given = {};
  for (const [name, value] of Object.entries(readFields(input, argument, FIELDS))) {
    if (value != null) given[name === "realm" ? "httpRealm" : name] = readString(value, name);
  }
  if (given.origin) given.origin = asStoredOrigin(given.origin);
  if (given.formActionOrigin) given.formActionOrigin = asStoredAction(given.formActionOrigin);
  return given;
}

function readWanted(query: ExperimentQuery): Given {
  const wanted = readGiven(query, "query");
  if ("origin" in query && query.origin === undefined) {
    throw invalid("origin", "origin is undefined. Leave the key out, or give null, to match every origin.");
  }
  return wanted;
}

async function findPermitted(wanted: Given): Promise<Login[]> {
  const { origin } = wanted;
  if (origin !== undefined && !normalizeOrigin(origin)) return [];
  const logins = await connectLogins().search(origin ? { origin } : {});
  const found = logins.filter((login) => hasValues(login, wanted));
  const permitted = await permittedOrigins(found.map((login) => login.origin));
  return found.filter((login) => permitted.has(login.origin));
}

function toExperimentLogin(login: Login): ExperimentLogin {
  const { origin, formActionOrigin, httpRealm, username, password, usernameField, passwordField } = login;
  return {
    origin,
    formSubmitURL: formActionOrigin,
    realm: httpRealm,
    username,
    password,
    usernameField,
    passwordField,
  };
}

async function search(query: ExperimentQuery): Promise<ExperimentLogin[]> {
  const wanted = readWanted(query);
  return (await holdingOrder(() => findPermitted(wanted))).map(toExperimentLogin);
}

async function store(login: Partial<ExperimentLogin>): Promise<void> {
  const given = readGiven(login, "login");
  const source = given.origin || given.formActionOrigin || given.httpRealm;
  const origin = source ? normalizeOrigin(source) : null;
  if (!origin && !given.origin) throw invalid("origin", "Must specify origin, formSubmitURL, or realm");
  await holdingOrder(async () => {
    if (!origin || !(await permittedOrigins([origin])).size) {
      throw new LoginsError("permission", `Permission denied for ${origin ?? "an origin that is not a URL"}`);
    }
    await connectLogins().create({ ...given, origin } as LoginInput);
  });
}

async function remove(query: ExperimentQuery): Promise<void> {
  const wanted = readWanted(query);
  await holdingOrder(async () => {
    for (;;) {
      const ids = (await findPermitted(wanted)).map(({ id }) => id);
      try {
        return await connectLogins().remove(ids);
      } catch (error) {
        // Another context removed one of them first, so none was removed here.
        if ((error as LoginsError).code !== "notFound") throw error;
      }
    }
  });
}

/** Like any extension API of its time, a method takes a trailing callback. A failure is then logged. */
function withCallback<Input, Result>(method: (input: Input) => Promise<Result>): Method<Input, Result> {
  return (input, callback) => {
    const work = method(input);
    if (typeof callback === "function") void work.catch(console.error).then((result) => callback(result as Result));
    return work;
  };
}

/**
 * The first draft of `browser.logins`. It reaches the extension's own logins, and those of hosts it has permission for.
 *
 * @throws `invalid`, `locked`, and from `store` also `duplicate`, or `permission` for an origin out of reach.
 * @example
 * const found = await experiment.search({ origin: "https://example.com" });
 */
export const experiment = {
  /** The reachable logins that have each of the given values. */
  search: withCallback(search),
  /** Adds a login. A missing `origin` is taken from `formSubmitURL`, or else from `realm`. */
  store: withCallback(store),
  /** Removes all that `search` would find. `remove({})` removes every reachable login. */
  remove: withCallback(remove),
};

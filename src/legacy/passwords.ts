import { connectLogins, resolveAddonId } from "../client/connect.js";
import { attempt } from "../logins/attempt.js";
import { invalid, type LoginsError } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { addonOrigin, schemeOf } from "../logins/origin.js";
import type { Login, LoginInput } from "../logins/types.js";
import { asStoredAction, asStoredOrigin, hasValues, noMatchError } from "./matching.js";
import { holdingOrder, inOrder } from "./order.js";
import { sdkSelf } from "./self.js";

/** A login as the Add-on SDK has it. */
export interface Credential {
  url: string;
  formSubmitURL: string | null;
  realm: string | null;
  /** Null stands for an empty username, which only the other APIs can store. */
  username: string | null;
  password: string;
  usernameField: string;
  passwordField: string;
}

interface Callbacks<Result> {
  onComplete?(result: Result): unknown;
  /** Also gets what `onComplete` throws. Without it, errors are logged. */
  onError?(error: LoginsError): unknown;
}

export type WriteOptions = Partial<Credential> & Callbacks<void>;
export type SearchOptions = Omit<WriteOptions, "onComplete"> & { onComplete(found: Credential[]): unknown };

function readUrl(value: unknown, field: string): string {
  const url = String(value);
  if (schemeOf(url)) return url;
  // Unlike the SDK, quote only what cannot hold a password or a token.
  throw invalid(field, `malformed URI: ${/^[^@?#]{0,200}$/.test(url) ? url : "(not shown)"}`);
}

/** The options under the public API's names, with their URLs cut to origins. */
function toFields(given: Fields): Fields {
  const { url, formSubmitURL, realm, ...fields } = given;
  if ("url" in given) fields.origin = asStoredOrigin(readUrl(url, "url"));
  if ("realm" in given) fields.httpRealm = realm;
  if ("formSubmitURL" in given) {
    fields.formActionOrigin = formSubmitURL ? asStoredAction(readUrl(formSubmitURL, "formSubmitURL")) : null;
  }
  return fields;
}

/** The SDK blurs empty and null in this way, on the way in and on the way out. */
function toCredential(login: Partial<Login>): Credential {
  return {
    url: login.origin!,
    formSubmitURL: login.formActionOrigin || null,
    realm: login.httpRealm || null,
    username: login.username || null,
    password: login.password!,
    usernameField: login.usernameField || "",
    passwordField: login.passwordField || "",
  };
}

/** A page that was not told the add-on's id has a `self.uri` of its own. It still means the add-on. */
function isOwn(origin: unknown): boolean {
  return origin === undefined || (schemeOf(origin as string) === "addon" && origin === sdkSelf.uri);
}

async function storedOrigin(origin: unknown): Promise<string> {
  return isOwn(origin) ? addonOrigin(await resolveAddonId()) : (origin as string);
}

function search(fields: Fields): Promise<Credential[]> {
  return holdingOrder(async () => {
    const site = "origin" in fields ? { origin: await storedOrigin(fields.origin) } : {};
    const logins = await connectLogins().search(site);
    return logins.filter((login) => hasValues(login, { ...fields, ...site })).map(toCredential);
  });
}

async function store(fields: Fields): Promise<void> {
  const { url, realm, ...credential } = toCredential(fields);
  const login = { ...credential, httpRealm: realm, ...(isOwn(url) ? {} : { origin: url }) };
  await inOrder(() => connectLogins().create(login as LoginInput));
}

function remove(fields: Fields): Promise<void> {
  // The vault keeps no field names with a realm.
  const { url, ...wanted } = toCredential(
    fields.httpRealm ? { ...fields, usernameField: "", passwordField: "" } : fields,
  );
  return holdingOrder(async () => {
    const logins = await connectLogins().search({ origin: await storedOrigin(url) });
    const match = logins.find((login) => hasValues(toCredential(login), wanted));
    if (!match) throw noMatchError();
    await connectLogins().remove(match.id);
  });
}

function withCallbacks<Result>(options: Callbacks<Result>, work: (fields: Fields) => Promise<Result>): void {
  if (typeof options !== "object" || options === null) throw invalid("options", "options must be an object.");
  const { onComplete, onError, ...given } = options;
  // Old code counts on this when it passes the same object on to a second call.
  for (const name of ["onComplete", "onError"]) Reflect.deleteProperty(options, name);
  attempt(() => work(toFields(given)))
    .then(onComplete)
    .catch(onError)
    .catch(console.error);
}

/**
 * The Add-on SDK's `sdk/passwords`. Calls take effect in the order made, and call back later.
 *
 * @throws `invalid` if the options are not an object. Any other failure goes to `onError`: `invalid`, `duplicate` from
 * `store`, `notFound` from `remove`, and those of the vault, such as `locked`.
 * @example
 * passwords.store({ realm: "Account", username: "alice", password: "secret" });
 * passwords.search({ realm: "Account", onComplete: (found) => console.log(found.length) });
 */
export const passwords = {
  /** Finds the credentials that have each of the given values. */
  search(this: void, options: SearchOptions): void {
    const hasCallback = typeof options?.onComplete === "function";
    withCallbacks(options, (fields) => {
      if (!hasCallback) throw invalid("onComplete", "search needs an onComplete function to give its results to.");
      return search(fields);
    });
  },
  /** Adds a credential. With no `url` it is the add-on's own. */
  store: (options: WriteOptions): void => withCallbacks(options, store),
  /** Removes the credential that has exactly these values. */
  remove: (options: WriteOptions): void => withCallbacks(options, remove),
};

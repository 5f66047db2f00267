import type { Login } from "webext-logins";

export type Kind = "form" | "http" | "addon";
export const KINDS: Kind[] = ["form", "http", "addon"];

/** What the editor's controls hold, apart from the password. */
export interface Values {
  kind: Kind;
  address: string;
  addonId: string;
  httpRealm: string;
  username: string;
  formActionOrigin: string;
  usernameField: string;
  passwordField: string;
}

type Fields = Pick<Login, "origin" | "httpRealm" | "formActionOrigin" | "username" | "usernameField" | "passwordField">;

export function kindOf({ origin, httpRealm }: Fields): Kind {
  if (httpRealm === null) return "form";
  return origin.startsWith("addon:") ? "addon" : "http";
}

export function valuesOf(login: Fields | undefined, ownAddonId: string): Values {
  const kind = login ? kindOf(login) : "form";
  return {
    kind,
    address: login && kind !== "addon" ? login.origin : "",
    addonId: login && kind === "addon" ? login.origin.slice("addon:".length) : ownAddonId,
    httpRealm: login?.httpRealm ?? "",
    username: login?.username ?? "",
    formActionOrigin: login?.formActionOrigin ?? "",
    usernameField: login?.usernameField ?? "",
    passwordField: login?.passwordField ?? "",
  };
}

/** A form that was sent to its own site goes on doing so when the site's address is edited. */
export function withDraft(stored: Values, draft: Partial<Values>): Values {
  const follows = stored.address !== "" && stored.formActionOrigin === stored.address;
  return { ...stored, ...(follows && { formActionOrigin: draft.address ?? stored.address }), ...draft };
}

/** People type `example.com` and `localhost:8080`. Both are taken as https. */
function withScheme(address: string): string {
  const text = address.trim();
  return !text || /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))/i.test(text) ? text : `https://${text}`;
}

export function fieldsOf({ kind, address, addonId, username, ...rest }: Values): Fields {
  const isForm = kind === "form";
  return {
    origin: kind === "addon" ? addonId && `addon:${addonId}` : withScheme(address),
    httpRealm: isForm ? null : rest.httpRealm,
    formActionOrigin: isForm ? withScheme(rest.formActionOrigin) : null,
    username,
    usernameField: isForm ? rest.usernameField : "",
    passwordField: isForm ? rest.passwordField : "",
  };
}

/** Only what the user changed, so that saving does not undo what changed elsewhere in the meantime. */
export function changesBetween(before: Values, after: Values): Partial<Fields> {
  const old = fieldsOf(before);
  return Object.fromEntries(
    Object.entries(fieldsOf(after)).filter(([name, value]) => value !== old[name as keyof Fields]),
  );
}

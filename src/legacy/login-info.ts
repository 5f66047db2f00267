import { collides, type PrimaryKey } from "../logins/primary-key.js";
import type { Login } from "../logins/types.js";
import { hasValues } from "./matching.js";
import { Supports } from "./supports.js";

type Text = string | null;

export const METADATA = ["timeCreated", "timeLastUsed", "timePasswordChanged", "timesUsed"] as const;

/** A login info, or a plain object with its fields under their old or new names. */
export type LoginLike = Partial<Omit<LoginInfo, "init" | "equals" | "matches" | "clone" | "QueryInterface">>;

/** The seven fields that say what a login is, apart from its metadata. */
export function contentOf(login: LoginLike): Record<string, Text> {
  return {
    origin: login.origin ?? login.hostname ?? null,
    formActionOrigin: login.formActionOrigin ?? login.formSubmitURL ?? null,
    httpRealm: login.httpRealm ?? null,
    username: login.username ?? null,
    password: login.password ?? null,
    usernameField: login.usernameField ?? "",
    passwordField: login.passwordField ?? "",
  };
}

/** `nsILoginInfo` and `nsILoginMetaInfo`. */
export class LoginInfo extends Supports {
  origin: Text = null;
  formActionOrigin: Text = null;
  httpRealm: Text = null;
  username: Text = null;
  password: Text = null;
  usernameField: Text = null;
  passwordField: Text = null;
  guid: Text = null;
  timeCreated = 0;
  timeLastUsed = 0;
  timePasswordChanged = 0;
  timesUsed = 0;

  get hostname(): Text {
    return this.origin;
  }

  set hostname(value: Text) {
    this.origin = value;
  }

  get formSubmitURL(): Text {
    return this.formActionOrigin;
  }

  set formSubmitURL(value: Text) {
    this.formActionOrigin = value;
  }

  init(
    hostname: Text,
    formSubmitURL: Text,
    httpRealm: Text,
    username: Text,
    password: Text,
    usernameField?: Text,
    passwordField?: Text,
  ): void {
    const given = { hostname, formSubmitURL, httpRealm, username, password, usernameField, passwordField };
    Object.assign(this, contentOf(given));
  }

  /** Whether the seven fields of `init` are the same. */
  equals(other: LoginLike): boolean {
    return hasValues(contentOf(this), contentOf(other));
  }

  /** Whether the two have one primary key and, unless it is ignored, one password. */
  matches(other: LoginLike, ignorePassword = false): boolean {
    const [mine, theirs] = [contentOf(this), contentOf(other)];
    return collides(mine as PrimaryKey, theirs as PrimaryKey) && (ignorePassword || mine.password === theirs.password);
  }

  clone(): LoginInfo {
    return Object.assign(new LoginInfo(), this);
  }
}

export function toLoginInfo(login: Login): LoginInfo {
  const info = Object.assign(new LoginInfo(), contentOf(login), { guid: login.id });
  for (const name of METADATA) info[name] = login[name];
  return info;
}

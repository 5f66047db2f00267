import { TEXT_FIELDS } from "../logins/check.js";
import type { LoginRecord } from "../logins/types.js";
import { array, boolean, ensure, nullable, number, object, optional, text } from "./shape.js";

export const HOST_NAME = "org.webextlogins.host";

/** Raised only for a change that the other side could not ignore. Unknown keys are ignored. */
export const PROTOCOL_VERSION = 1;

/** A vault's name becomes a folder's name, so it can be no path. */
export const VAULT_NAME = /^[A-Za-z0-9][\w.@-]{0,127}$/;

const loginFields = object({
  id: text,
  origin: text,
  formActionOrigin: nullable(text),
  httpRealm: nullable(text),
  username: text,
  password: text,
  usernameField: text,
  passwordField: text,
  timeCreated: number,
  timeLastUsed: number,
  timePasswordChanged: number,
  timesUsed: number,
  history: array(object({ password: text, replacedAt: number })),
});

/** A login as the host and an extension send it. Throws if it is not whole. */
export function loginRecord(value: unknown): LoginRecord {
  const login = loginFields(value);
  ensure(login.id && login.origin && login.password);
  ensure((login.httpRealm === null) !== (login.formActionOrigin === null));
  ensure(TEXT_FIELDS.every((field) => !login[field]?.includes("\0")));
  return login;
}

/** A store is a chain of commits, each named by a random id that its writer chose. Null stands before the first. */
const commitId = nullable(text);

/** What a store keeps of a removed login. */
const tombstone = object({
  id: text,
  removedAt: number,
  /** The latest time that the login gave to a change of its password, if its remover said. */
  passwordTime: optional(number),
});

export type Tombstone = ReturnType<typeof tombstone>;

/** What each operation answers with. */
export const results = {
  pull: object({
    /** The first of the request's cursors that the store knows. If null, `logins` is all of it and `removed` is empty. */
    since: commitId,
    head: commitId,
    /** The latest state of each login that a commit after `since` wrote, even if to an equal value. */
    logins: array(loginRecord),
    removed: array(text),
    /** Answers `verify: true`. A host of the first release ignores that, and leaves this out. */
    verified: optional(boolean),
    /** Answers `repair: true`, if the file was damaged: the path that it now has. */
    setAside: optional(text),
    /** Answers `tombstones: true`, if `since` is null. */
    tombstones: optional(array(tombstone)),
  }),
  /** Not stored: the store's head is no longer `after`, so pull again. */
  push: object({ stored: boolean }),
  /** 32 bytes in base64, derived from the vault's key in the keyring and the request's salt. `others` come from its other keys. */
  secret: object({ secret: text, others: optional(array(text)) }),
  watch: object({}),
  /** The vaults that the caller may open. */
  vaults: object({ vaults: array(text) }),
};

const envelope = object({ v: number });
const hostError = object({ reason: text, message: text });

/** Whatever the host sends: an answer has the request's `id`, and a notice or a fatal error has none. */
export interface HostMessage extends ReturnType<typeof envelope> {
  id?: unknown;
  result?: unknown;
  error?: ReturnType<typeof hostError>;
  /** `changed`: after `watch`, a pull may now find something new. */
  event?: unknown;
}

/** Throws if it is malformed. A result is checked by its operation's shape. */
export function readHostMessage(received: unknown): HostMessage {
  envelope(received);
  const message = received as HostMessage;
  if (message.error !== undefined) hostError(message.error);
  return message;
}

export type Results = { [Operation in keyof typeof results]: ReturnType<(typeof results)[Operation]> };

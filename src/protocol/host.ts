import * as z from "zod/mini";
import { TEXT_FIELDS } from "../logins/check.js";

export const HOST_NAME = "org.webextlogins.host";

/** Raised only for a change that the other side could not ignore. Unknown keys are ignored. */
export const PROTOCOL_VERSION = 1;

/** A vault's name becomes a folder's name, so it can be no path. */
export const VAULT_NAME = /^[A-Za-z0-9][\w.@-]{0,127}$/;

const text = z.string();
const number = z.number();

export const loginRecord = z
  .object({
    id: text,
    origin: text,
    formActionOrigin: z.nullable(text),
    httpRealm: z.nullable(text),
    username: text,
    password: text,
    usernameField: text,
    passwordField: text,
    timeCreated: number,
    timeLastUsed: number,
    timePasswordChanged: number,
    timesUsed: number,
    history: z.array(z.object({ password: text, replacedAt: number })),
  })
  .check(({ value: login, issues }) => {
    const isWhole =
      login.id &&
      login.origin &&
      login.password &&
      (login.httpRealm === null) !== (login.formActionOrigin === null) &&
      TEXT_FIELDS.every((field) => !login[field]?.includes("\0"));
    if (!isWhole) issues.push({ code: "custom", input: null });
  });

/** A store is a chain of commits, each named by a random id that its writer chose. Null stands before the first. */
export const commitId = z.nullable(text);

/** What a store keeps of a removed login. */
const tombstone = z.object({
  id: text,
  removedAt: number,
  /** The latest time that the login gave to a change of its password, if its remover said. */
  passwordTime: z.optional(number),
});

export type Tombstone = z.infer<typeof tombstone>;

/** What each operation answers with. */
export const results = {
  pull: z.object({
    /** The first of the request's cursors that the store knows. If null, `logins` is all of it and `removed` is empty. */
    since: commitId,
    head: commitId,
    /** The latest state of each login that a commit after `since` wrote, even if to an equal value. */
    logins: z.array(loginRecord),
    removed: z.array(text),
    /** Answers `verify: true`. A host of the first release ignores that, and leaves this out. */
    verified: z.optional(z.boolean()),
    /** Answers `repair: true`, if the file was damaged: the path that it now has. */
    setAside: z.optional(text),
    /** Answers `tombstones: true`, if `since` is null. */
    tombstones: z.optional(z.array(tombstone)),
  }),
  /** Not stored: the store's head is no longer `after`, so pull again. */
  push: z.object({ stored: z.boolean() }),
  /** 32 bytes in base64, derived from the vault's key in the keyring and the request's salt. `others` come from its other keys. */
  secret: z.object({ secret: text, others: z.optional(z.array(text)) }),
  watch: z.object({}),
  /** The vaults that the caller may open. */
  vaults: z.object({ vaults: z.array(text) }),
};

const envelope = z.object({ v: number });
const hostError = z.object({ reason: text, message: text });

/** Whatever the host sends: an answer has the request's `id`, and a notice or a fatal error has none. */
export interface HostMessage extends z.infer<typeof envelope> {
  id?: unknown;
  result?: unknown;
  error?: z.infer<typeof hostError>;
  /** `changed`: after `watch`, a pull may now find something new. */
  event?: unknown;
}

/** Throws if it is malformed. A result is checked by its operation's schema. */
export function readHostMessage(received: unknown): HostMessage {
  envelope.parse(received);
  const message = received as HostMessage;
  if (message.error !== undefined) hostError.parse(message.error);
  return message;
}

export type Results = { [Operation in keyof typeof results]: z.infer<(typeof results)[Operation]> };

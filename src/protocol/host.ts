import * as z from "zod/mini";

export const HOST_NAME = "org.webextlogins.host";

/** Raised only for a change that the other side could not ignore. Unknown keys are ignored. */
export const PROTOCOL_VERSION = 1;

/** A vault's name becomes a folder's name, so it can be no path. */
export const VAULT_NAME = /^[A-Za-z0-9][\w.@-]{0,127}$/;

const text = z.string().check(z.regex(/^[^\0]*$/));
const filled = z.string().check(z.regex(/^[^\0]+$/));

export const loginRecord = z
  .object({
    id: filled,
    origin: filled,
    formActionOrigin: z.nullable(text),
    httpRealm: z.nullable(text),
    username: text,
    password: filled,
    usernameField: text,
    passwordField: text,
    timeCreated: z.number(),
    timeLastUsed: z.number(),
    timePasswordChanged: z.number(),
    timesUsed: z.number(),
    history: z.array(z.object({ password: text, replacedAt: z.number() })),
  })
  .check(z.refine((login) => (login.httpRealm === null) !== (login.formActionOrigin === null)));

/** A store is a chain of commits, each named by a random id that its writer chose. Null stands before the first. */
export const commitId = z.nullable(z.string());

/** What each operation answers with. */
export const results = {
  pull: z.object({
    /** The first of the request's cursors that the store knows. If null, `logins` is all of it and `removed` is empty. */
    since: commitId,
    head: commitId,
    /** The latest state of each login that a commit after `since` wrote, even if to an equal value. */
    logins: z.array(loginRecord),
    removed: z.array(z.string()),
  }),
  /** Not stored: the store's head is no longer `after`, so pull again. */
  push: z.object({ stored: z.boolean() }),
  /** 32 bytes in base64, derived from the vault's key in the keyring and the request's salt. */
  secret: z.object({ secret: z.string() }),
  watch: z.object({}),
};

/** Whatever the host sends: an answer has the request's `id`, and a notice or a fatal error has none. */
export const hostMessage = z.object({
  v: z.number(),
  id: z.optional(z.number()),
  result: z.optional(z.unknown()),
  error: z.optional(z.object({ reason: z.string(), message: z.string() })),
  /** `changed`: after `watch`, a pull may now find something new. */
  event: z.optional(z.string()),
});

export type Results = { [Operation in keyof typeof results]: z.infer<(typeof results)[Operation]> };
export type HostMessage = z.infer<typeof hostMessage>;

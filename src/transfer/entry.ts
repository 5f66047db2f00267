// Warnings are in the present tense, so that they read right before an import as well as after it.

/** What a source can hold and a login cannot, with the warning for dropping it. */
export const DROPPED = {
  notes: "Notes are not imported",
  totp: "TOTP secrets (one-time codes) are not imported",
  fields: "Custom fields are not imported",
  fieldHistory: "Earlier values of hidden fields are not imported",
  passkeys: "Passkeys are not imported",
  attachments: "Attachments are not imported",
};

/** The reasons for leaving an entry out that several formats share. */
export const LEFT_OUT = {
  note: "It is a note, not a login.",
  card: "It is a payment card, not a login.",
  identity: "It is an identity, not a login.",
  folder: "It is a folder, not a login.",
  passkey: "It is a passkey, which cannot be stored as a login.",
  other: "It is another kind of item, not a login.",
  app: "It is an app login, with no website.",
  trashed: "It is in the trash.",
  archived: "It is archived. To import it, restore it and export again.",
};

/** Stands in a list of URLs for a pattern, or for a site where the login must never be filled. */
export const NOT_A_SITE = false;

export interface NamedValue {
  name: unknown;
  value: unknown;
}

/** One item of a source, before any check. Each format's reader only has to find these values. */
export interface Entry {
  /** Why this is not a login to import, if the source says so. */
  leftOut?: string;
  title?: unknown;
  urls: unknown[];
  /** Set where the source stores origins as we do, so that they need no guesses. */
  hasOrigins?: boolean;
  username?: unknown;
  /** Such as an email. The first stands in for an empty username, and the rest are warned of. */
  otherUsernames?: unknown[];
  password?: unknown;
  /** The label of the field that gave the password, if it is no known word for one. */
  doubtfulLabel?: string;
  id?: unknown;
  httpRealm?: unknown;
  formActionOrigin?: unknown;
  usernameField?: unknown;
  passwordField?: unknown;
  timeCreated?: unknown;
  timeLastUsed?: unknown;
  /** Never the time when the item was last edited: a new title does not make a password newer. */
  timePasswordChanged?: unknown;
  /** Set where a small number is known to be milliseconds. */
  inMilliseconds?: boolean;
  timesUsed?: unknown;
  history?: { password: unknown; replacedAt: unknown }[];
  /** Each holds a value if the item has such a thing. */
  dropped?: Partial<Record<keyof typeof DROPPED, unknown>>;
  /** The fields that the user added. */
  custom?: NamedValue[];
  /** The columns or fields that the reader does not know. */
  unread?: NamedValue[];
}

const EMPTY_TEXT = /^\s*(\[\s*\]\s*|\{\s*\}\s*)?$/;

/** Blank text, zero, false, and containers of nothing else hold no value. Nor do `[]` and `{}` written in a cell. */
export function holdsValue(value: unknown): boolean {
  if (typeof value === "string") return !EMPTY_TEXT.test(value);
  if (typeof value === "object" && value !== null) return Object.values(value).some(holdsValue);
  return Boolean(value);
}

const KINDS: [RegExp, string][] = [
  [/^(secure|encrypted)?notes?$/, LEFT_OUT.note],
  [/^(credit|payment|bank)?card$/, LEFT_OUT.card],
  [/^identity$/, LEFT_OUT.identity],
  [/^folder$/, LEFT_OUT.folder],
  [/^passkey$/, LEFT_OUT.passkey],
];

/** The reason for leaving out an item whose type has this name; undefined for a login, or for no name. */
export function reasonForType(type: string): string | undefined {
  const name = type.toLowerCase().replace(/[\s_-]/g, "");
  if (/^(login|password|)$/.test(name)) return undefined;
  return KINDS.find(([pattern]) => pattern.test(name))?.[1] ?? LEFT_OUT.other;
}

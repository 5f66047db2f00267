/** What a source can hold and a login cannot, with the warning for dropping it. */
export const DROPPED = {
  notes: "Notes were not imported",
  totp: "TOTP secrets (one-time codes) were not imported",
  fields: "Custom fields were not imported",
  passkeys: "Passkeys were not imported",
  attachments: "Attachments were not imported",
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

/** One item of a source, before any check. Each format's reader only has to find these values. */
export interface Entry {
  /** Why this is not a login to import, if the source says so. */
  leftOut?: string;
  title?: unknown;
  urls: unknown[];
  username?: unknown;
  password?: unknown;
  id?: unknown;
  httpRealm?: unknown;
  formActionOrigin?: unknown;
  usernameField?: unknown;
  passwordField?: unknown;
  timeCreated?: unknown;
  timeLastUsed?: unknown;
  timePasswordChanged?: unknown;
  /** Set where a small number is known to be milliseconds. */
  inMilliseconds?: boolean;
  timesUsed?: unknown;
  history?: { password: unknown; replacedAt: unknown }[];
  /** Each is truthy if the item has such a thing. */
  dropped?: Partial<Record<keyof typeof DROPPED, unknown>>;
}

const KINDS: [RegExp, string][] = [
  [/^(secure)?note$/, LEFT_OUT.note],
  [/^(credit|payment)?card$/, LEFT_OUT.card],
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

export type ErrorCode =
  | "invalid"
  | "limit"
  | "duplicate"
  | "notFound"
  | "locked"
  | "wrongPassword"
  | "permission"
  | "unsupported"
  | "corrupt"
  | "storage"
  | "keyring";

export type KeyringReason =
  "hostMissing" | "hostForbidden" | "hostFailed" | "noKeyring" | "keyringLocked" | "dismissed" | "keyMissing" | "full";

/** What puts the keyring's host right. It has at least one of its fields. */
export interface Fix {
  /** The extension's `keyring.installUrl`, where its users get the host. */
  url?: string;
  /** A command for a terminal. It never downloads anything. */
  command?: string;
}

export interface ErrorDetails {
  /** With `invalid` and `limit`: the field or argument at fault. */
  field?: string;
  /** With `duplicate`: the login that has the key or the id. */
  existingId?: string;
  /** With `keyring`: which link to the keyring is broken. */
  reason?: KeyringReason;
  /** With `keyring`: where to get the host, or what to run. */
  fix?: Fix;
}

/** An error as plain data, as it stands in a status or an import report. */
export interface ErrorData extends ErrorDetails {
  code: ErrorCode;
  message: string;
}

/** Every failure of the API. Its message never holds a secret. */
export class LoginsError extends Error implements ErrorData {
  declare readonly code: ErrorCode;
  declare readonly field?: string;
  declare readonly existingId?: string;
  declare readonly reason?: KeyringReason;
  declare readonly fix?: Fix;

  constructor(code: ErrorCode, message: string, details?: ErrorDetails) {
    super(message);
    Object.assign(this, { name: "LoginsError", code }, details);
  }

  /** Separately bundled entry points each hold a copy of this class, so `instanceof` goes by name. */
  static override [Symbol.hasInstance](value: unknown): value is LoginsError {
    return (value as Error | undefined)?.name === "LoginsError";
  }
}

export function invalid(field: string, message: string): LoginsError {
  return new LoginsError("invalid", message, { field });
}

export function keyringError(reason: KeyringReason, message: string, fix?: Fix): LoginsError {
  return new LoginsError("keyring", message, { reason, ...(fix && { fix }) });
}

/** A foreign error's message might quote stored data, so only its name is passed on. */
export function asLoginsError(error: unknown): LoginsError {
  if (error instanceof LoginsError) return error;
  const name = (error as Error | undefined)?.name;
  return new LoginsError("storage", `The call failed with an unexpected ${name}. Try it again.`);
}

export function toErrorData(error: unknown): ErrorData {
  const known = asLoginsError(error);
  const { name, ...data } = known;
  return { ...data, message: known.message };
}

export function fromErrorData({ code, message, ...details }: ErrorData): LoginsError {
  return new LoginsError(code, message, details);
}

/** What went wrong. Programs should go by this, and not by the message. */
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

/** Which link between the extension and the keyring is broken. */
export type KeyringReason =
  "hostMissing" | "hostForbidden" | "hostFailed" | "noKeyring" | "keyringLocked" | "dismissed" | "keyMissing" | "full";

/** What puts the keyring's host right. It has at least one of its fields. */
export interface Fix {
  /** The extension's `keyring.installUrl`, where its users get the host. */
  url?: string;
  /** A command for a terminal. It never downloads anything. */
  command?: string;
}

/** What an error may have besides its code and message. */
export interface ErrorDetails {
  /** With `invalid` and `limit`: the field or argument at fault. */
  field?: string;
  /** With `duplicate`: the login that has the key or the id. */
  existingId?: string;
  /** With `keyring`: which link to the keyring is broken. */
  reason?: KeyringReason;
  /** With `keyring`: where to get the host, or what to run. */
  fix?: Fix;
  /** With an error that the library did not expect: what was thrown, and where. */
  cause?: Cause;
}

/** A foreign error, without anything that could quote stored data. */
export interface Cause {
  name: string;
  /** Empty unless it is known to hold only names from the code. */
  message: string;
  /** The frames alone. */
  stack: string;
}

/** An error as plain data, as it stands in a status or an import report. */
export interface ErrorData extends ErrorDetails {
  code: ErrorCode;
  message: string;
}

/**
 * Every failure of the API. Its message never holds a secret.
 *
 * @example
 * await logins.search().catch((error) => {
 *   if (error instanceof LoginsError && error.code === "locked") showUnlockForm();
 * });
 */
export class LoginsError extends Error implements ErrorData {
  declare readonly code: ErrorCode;
  declare readonly field?: string;
  declare readonly existingId?: string;
  declare readonly reason?: KeyringReason;
  declare readonly fix?: Fix;
  declare readonly cause?: Cause;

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

/** Messages in which an engine quotes only the code. Any other might quote stored data. */
const NAMES_ONLY = /^([a-z_$][\w$.]* is not (defined|a function|a constructor)|Can't find variable: [\w$]+)$/i;
const STACK_FRAME = /(^\s+at |@).*:\d+:\d+\)?$/;

function causeOf(error: unknown): Cause {
  const { name = "error", message = "", stack = "" } = (error ?? {}) as Partial<Error>;
  // V8 starts a stack with the message, whose lines could look like frames.
  const lines = String(stack).replace(message, "").split("\n");
  return {
    name,
    message: NAMES_ONLY.test(message) ? message : "",
    stack: lines.filter((line) => STACK_FRAME.test(line)).join("\n"),
  };
}

/** Wraps a foreign error, and keeps as its `cause` what can hold no secret. */
export function asLoginsError(error: unknown): LoginsError {
  if (error instanceof LoginsError) return error;
  const cause = causeOf(error);
  if (cause.name === "ReferenceError" && cause.message) {
    return new LoginsError("unsupported", `This environment lacks a global that is needed: ${cause.message}.`, {
      cause,
    });
  }
  const what = cause.message ? `${cause.name} (${cause.message})` : cause.name;
  return new LoginsError("storage", `The call failed with an unexpected ${what}. Try it again.`, { cause });
}

export function toErrorData(error: unknown): ErrorData {
  const known = asLoginsError(error);
  const { name, ...data } = known;
  return { ...data, message: known.message };
}

export function fromErrorData({ code, message, ...details }: ErrorData): LoginsError {
  return new LoginsError(code, message, details);
}

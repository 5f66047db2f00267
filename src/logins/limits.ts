export const MAX_PASSWORD_LENGTH = 65_536;
export const MAX_TEXT_LENGTH = 8_192;
export const MAX_LOGINS = 200_000;
export const MAX_HISTORY = 10;
export const MAX_IMPORT_BYTES = 64 * 1024 * 1024;
/** The last instant that a `Date` can hold. */
export const MAX_TIME = 8_640_000_000_000_000;

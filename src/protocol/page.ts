import type { EventName, MethodName, Notice } from "../logins/api.js";
import type { ErrorData } from "../logins/errors.js";

// Pages and content scripts use a port, since any `onMessage` listener of the extension's own could claim a message.
export const PORT_NAME = "webext-logins";

/** Starts every storage key and alarm name of ours. */
export const PREFIX = "webext-logins/";

/** A key of storage.local. A restarted background writes its run's id there, to call listeners back. */
export const WAKE_KEY = `${PREFIX}wake`;

/** A call older than this is not sent again. Receipts are kept twice as long. */
export const RETRY_WINDOW = 300_000;

export const CUT_OFF =
  "The background restarted during this call, which may or may not have taken effect. Check before repeating it.";

/** Names a call across restarts. */
export interface CallTicket {
  client: string;
  /** Rises with each of the client's calls. */
  id: number;
  /** The client has the answers to all calls before this one. */
  oldest: number;
  /** Whether the call was sent before. */
  again: boolean;
}

export interface CallRequest extends CallTicket {
  method: MethodName | "addonId";
  args: unknown;
}

export interface ListenRequest {
  listen: EventName[];
  /** Asks for the recent events after this time as well. */
  since: number;
}

export interface BackgroundMessage {
  /** The greeting on every new port: a random id of this run of the background. */
  run?: string;
  id?: number;
  result?: unknown;
  error?: ErrorData;
  notices?: Notice[];
  /** When the notices were made. */
  at?: number;
}

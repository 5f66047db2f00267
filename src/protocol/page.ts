import type { EventName, MethodName, Notice } from "../logins/api.js";
import type { ErrorData } from "../logins/errors.js";

// Pages and content scripts use a port, since any `onMessage` listener of the extension's own could claim a message.
export const PORT_NAME = "webext-logins";

/** Starts every storage key and alarm name of ours. */
export const PREFIX = "webext-logins/";

/**
 * A key of storage.local, and the name of a BroadcastChannel. Before its first change, a run of the background puts its
 * id on both, to call listeners back: a content script has only the first, and an offscreen document only the second.
 */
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

/** A place in the stream of events. */
export interface Position {
  run: string;
  /** How many batches of events that run had published. */
  batch: number;
}

/** Sets the events that a port gets. A port's first one also asks for those that the listener has not had. */
export interface ListenRequest {
  listen: EventName[];
  /** Where the listener stands, if it has ever been answered. */
  position?: Position;
  /** When it began to listen, for one that has no position yet. */
  since: number;
}

export interface EventsMessage {
  notices: Notice[];
  position: Position;
  /** A change is under way. If this run stops before it says otherwise, an event may be lost with it. */
  isBusy: boolean;
}

export interface BackgroundMessage extends Partial<EventsMessage> {
  /** The greeting on every new port: a random id of this run of the background. */
  run?: string;
  id?: number;
  result?: unknown;
  error?: ErrorData;
}

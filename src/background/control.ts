import type { LoginsMethods, MethodOfKind } from "../logins/api.js";
import type { CallTicket } from "../protocol/page.js";
import type { Service } from "./service.js";

export type ControlMethod = MethodOfKind<"report" | "control">;

export interface ControlContext {
  service: Service;
  /** Given for a call from another context. */
  ticket?: CallTicket;
}

/** Each queues its work before it returns, which keeps a caller's calls in order. Arguments are unchecked. */
export type ControlMethods<Names extends ControlMethod = ControlMethod> = {
  [Name in Names]: (context: ControlContext, ...args: unknown[]) => ReturnType<LoginsMethods[Name]>;
};

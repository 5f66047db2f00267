import { command } from "../../protocol/advice.js";

/** The links between an extension and its logins, in order. */
export type Link = "ids" | "manifest" | "sandbox" | "launcher" | "node" | "host" | "bus" | "keyring" | "store";

/** One line of the report, and one entry of `--json`. */
export interface Check {
  link: Link;
  status: "ok" | "warning" | "fault";
  message: string;
  /** What to do, when the message does not say. Scripts read it under this name. */
  mend?: string;
  /** The `reason` that an extension gets because of this fault. */
  reason?: string;
  vault?: string;
}

export const INSTALL = command("install");

export const ok = (link: Link, message: string): Check => ({ link, status: "ok", message });

export const warning = (link: Link, message: string, fix: string): Check => ({
  link,
  status: "warning",
  message,
  mend: fix,
});

export function fault(link: Link, reason: string, message: string, fix?: string): Check {
  return { link, status: "fault", reason, message, ...(fix && { mend: fix }) };
}

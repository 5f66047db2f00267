import * as z from "zod/mini";
import type { Registration } from "../../host/config.js";
import { checkHealth } from "../../host/health.js";
import { callerName } from "../manifest.js";
import { fault, INSTALL, ok, type Check } from "./check.js";
import { roundTrip } from "./round-trip.js";

const LINKS = ["bus", "keyring", "store"] as const;

const finding = z.nullable(
  z.union([
    z.object({ ok: z.literal(true), detail: z.string() }),
    z.object({ ok: z.literal(false), reason: z.string(), message: z.string() }),
  ]),
);
const health = z.object({ bus: finding, keyring: finding, store: finding });

function browserArguments({ chromium, firefox }: Registration): string[] | undefined {
  if (chromium[0]) return [callerName("chromium", chromium[0])];
  // Firefox passes its manifest's path first, which the host ignores.
  return firefox[0] ? ["manifest.json", firefox[0]] : undefined;
}

/** Asks the installed host, as one of the vault's extensions would. With no working launcher, it looks for itself. */
export async function checkVault(registration: Registration, launcher: string | undefined): Promise<Check[]> {
  const { vault } = registration;
  const args = browserArguments(registration);
  let answer: unknown;
  try {
    const request = { op: "health", vault, prompt: false };
    answer = await (launcher && args ? roundTrip(launcher, args, request) : checkHealth(vault));
  } catch (error) {
    return [{ ...fault("host", "hostFailed", (error as Error).message, INSTALL), vault }];
  }
  const { data } = health.safeParse(answer);
  if (!data) return [{ ...fault("host", "hostFailed", "The host's report cannot be read.", INSTALL), vault }];
  return LINKS.flatMap((link) => {
    const found = data[link];
    if (!found) return [];
    const check = found.ok ? ok(link, found.detail) : fault(link, found.reason, found.message);
    return link === "store" ? { ...check, vault } : check;
  });
}

import type { Variant } from "@jellybrick/dbus-next";
import { keyringError } from "../../logins/errors.js";
import { DBUS, type Bus } from "./bus.js";
import { keyringStopped } from "./errors.js";

export const SECRET = "org.freedesktop.Secret";
export const ROOT = "/org/freedesktop/secrets";
export const NO_OBJECT = "/";

const PROMPT_SECONDS = 120;

function promptTimeout(): number {
  const seconds = Number(process.env.WEBEXT_LOGINS_PROMPT_SECONDS) || PROMPT_SECONDS;
  return 1000 * seconds;
}

/** One run of the Secret Service. Calls go to its unique name, so they fail rather than reach a restarted daemon. */
export class Peer {
  readonly bus: Bus;
  readonly name: string;
  readonly #openPrompts = new Set<() => void>();

  constructor(bus: Bus, name: string) {
    this.bus = bus;
    this.name = name;
  }

  /** `method` is such as `Item.Delete`. */
  call<Reply extends unknown[]>(path: string, method: string, signature = "", ...body: unknown[]): Promise<Reply> {
    return this.bus.call(this.name, path, `${SECRET}.${method}`, signature, ...body);
  }

  async get<Value>(path: string, kind: string, property: string): Promise<Value> {
    const [variant] = await this.#properties<[Variant<Value>]>(path, "Get", "ss", kind, property);
    return variant.value;
  }

  async getAll(path: string, kind: string): Promise<Record<string, Variant | undefined>> {
    const [all] = await this.#properties<[Record<string, Variant>]>(path, "GetAll", "s", kind);
    return all;
  }

  async set(path: string, kind: string, property: string, value: Variant): Promise<void> {
    await this.#properties(path, "Set", "ssv", kind, property, value);
  }

  #properties<Reply extends unknown[]>(
    path: string,
    member: string,
    signature: string,
    kind: string,
    ...rest: unknown[]
  ): Promise<Reply> {
    return this.bus.call(this.name, path, `${DBUS}.Properties.${member}`, signature, `${SECRET}.${kind}`, ...rest);
  }

  /** Finishes a call that may have answered with a prompt, and gives the prompt's result. */
  async complete(prompt: string): Promise<unknown> {
    if (prompt === NO_OBJECT) return undefined;

    const cleanUps: (() => void)[] = [];
    return new Promise((resolve, reject) => {
      // Never with Prompt.Dismiss: gnome-keyring 42 dies of it while its dialog is up.
      const giveUp = (): void =>
        reject(keyringError("dismissed", "The keyring's prompt was not answered. Try again, and answer it."));
      const timer = setTimeout(giveUp, promptTimeout());
      this.#openPrompts.add(giveUp);
      cleanUps.push(
        () => clearTimeout(timer),
        () => this.#openPrompts.delete(giveUp),
        this.bus.onClose(() => reject(keyringStopped())),
        this.bus.onSignal(({ sender, path, member, body }) => {
          if (sender === DBUS && member === "NameOwnerChanged") {
            const [, formerOwner] = body;
            if (formerOwner === this.name) reject(keyringStopped());
          }
          if (sender !== this.name || path !== prompt || member !== "Completed") return;
          const [isDismissed, result] = body as [boolean, Variant];
          if (isDismissed)
            reject(keyringError("dismissed", "The keyring's prompt was dismissed. Try again to unlock it."));
          else resolve(result.value);
        }),
      );
      this.call(prompt, "Prompt.Prompt", "s", "").catch(reject);
    }).finally(() => cleanUps.forEach((cleanUp) => cleanUp()));
  }

  /** Stops waiting for the user. */
  abandonPrompts(): void {
    for (const giveUp of this.#openPrompts) giveUp();
  }
}

import { keyringError } from "../../logins/errors.js";
import { Bus, DBUS, errorName } from "./bus.js";
import { Peer, SECRET } from "./peer.js";
import { identifyProvider } from "./provider.js";
import { SecretService } from "./secret-service.js";
import { openSession } from "./session.js";

export const SERVICE_NAME = "org.freedesktop.secrets";

async function findOwner(bus: Bus): Promise<string> {
  async function ask(): Promise<string> {
    const [owner] = await bus.ask<[string]>("GetNameOwner", SERVICE_NAME);
    return owner;
  }
  try {
    return await ask().catch(async () => {
      await bus.call(DBUS, "/org/freedesktop/DBus", `${DBUS}.StartServiceByName`, "su", SERVICE_NAME, 0);
      return ask();
    });
  } catch (error) {
    if (!errorName(error)) throw error;
    throw keyringError(
      "noKeyring",
      "No Secret Service is running. Start gnome-keyring, or turn on the Secret Service of KeePassXC or KWallet.",
    );
  }
}

async function connect(peer: Peer): Promise<SecretService> {
  const [session, provider] = await Promise.all([openSession(peer), identifyProvider(peer)]);
  return new SecretService(peer, session, provider);
}

/** One long-lived link to the Secret Service, made when first needed and again after the bus or daemon restarts. */
export class KeyringConnection {
  #bus?: Bus;
  #peer?: Peer;
  #service?: Promise<SecretService>;
  #matched?: Promise<unknown>;

  /** The session bus, once it answers. */
  async bus(): Promise<Bus> {
    if (!this.#bus || this.#bus.isClosed) {
      this.#bus = new Bus();
      this.#matched = Promise.all([
        this.#bus.ask("AddMatch", `type=signal,sender=${DBUS},member=NameOwnerChanged,arg0=${SERVICE_NAME}`),
        this.#bus.ask("AddMatch", `type=signal,sender=${SERVICE_NAME},interface=${SECRET}.Prompt`),
      ]);
    }
    const bus = this.#bus;
    await this.#matched;
    return bus;
  }

  async service(): Promise<SecretService> {
    const bus = await this.bus();
    const owner = await findOwner(bus);
    if (this.#peer?.bus !== bus || this.#peer.name !== owner) {
      const peer = new Peer(bus, owner);
      this.#peer = peer;
      this.#service = connect(peer).catch((error) => {
        if (this.#peer === peer) this.#peer = undefined;
        throw error;
      });
    }
    return this.#service!;
  }

  abandonPrompts(): void {
    this.#peer?.abandonPrompts();
  }

  close(): void {
    this.#bus?.close();
  }
}

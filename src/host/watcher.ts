import { watch } from "node:fs";
import { join } from "node:path";
import { readRegistration } from "./config.js";
import { LOGIN_SCHEMA } from "./items/format.js";
import type { Bus } from "./keyring/bus.js";
import { SERVICE_NAME, type KeyringConnection } from "./keyring/connection.js";
import { SECRET } from "./keyring/peer.js";
import { SCHEMA } from "./keyring/secret-service.js";
import { userDataHome, vaultFolder } from "./paths.js";
import { readForeignMarks, type VaultLocation } from "./sealed/file.js";

/** Lets the writes of one change gather into one notice. */
const GATHER = 40;
/** For what the system will not report. */
const POLL = 400;

function gathered(run: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      run();
    }, GATHER);
  };
}

function watchFolder(folder: string, onEvent: () => void, onFailure: () => void): void {
  try {
    watch(folder, onEvent).once("error", onFailure);
  } catch {
    onFailure();
  }
}

/** Tells when a pull of one vault may find something new, for as long as the process lives. */
export class Watcher {
  readonly #location: VaultLocation;
  readonly #connection: KeyringConnection;
  readonly #notify: () => void;
  #marks: string[];
  #bus?: Bus;
  #polling?: Promise<void>;

  constructor(vault: string, connection: KeyringConnection, onChange: () => void) {
    this.#location = { vault, folder: vaultFolder(vault) };
    this.#connection = connection;
    this.#notify = gathered(onChange);
    const check = gathered(() => void this.#checkFolder().catch(() => {}));
    watchFolder(this.#location.folder, check, () => setInterval(check, POLL));
    this.#marks = readForeignMarks(this.#location);
  }

  async #checkFolder(): Promise<void> {
    const marks = readForeignMarks(this.#location);
    if (marks.some((mark) => !this.#marks.includes(mark))) this.#notify();
    this.#marks = marks;
    // The vault may just have moved to the items store.
    await this.listenToItems();
  }

  /** Does nothing for the sealed store, or if it is listening already. */
  async listenToItems(): Promise<void> {
    const registration = readRegistration(this.#location.vault);
    if (registration?.store !== "items") return;
    const bus = await this.#connection.bus();
    if (registration.collection === "session") {
      this.#polling ??= this.#pollSecrets();
      await this.#polling;
    }
    if (bus === this.#bus) return;
    // gnome-keyring sends no signal when only a secret changes, but it rewrites its file.
    if (!this.#bus) watchFolder(join(userDataHome(), "keyrings"), this.#notify, () => {});
    this.#bus = bus;
    bus.onSignal(({ member }) => {
      // That one ends a prompt.
      if (member !== "Completed") this.#notify();
    });
    bus.onClose(this.#notify);
    const signals = `type=signal,sender=${SERVICE_NAME}`;
    await Promise.all([
      bus.ask("AddMatch", `${signals},interface=${SECRET}.Service`),
      bus.ask("AddMatch", `${signals},interface=${SECRET}.Collection`),
      bus.ask("AddMatch", `${signals},member=PropertiesChanged,arg0=${SECRET}.Item`),
    ]);
  }

  /** The session collection has no file to watch. A large one is polled less often, to spare the daemon. */
  async #pollSecrets(previous?: string): Promise<void> {
    const start = performance.now();
    const digest = await this.#connection
      .service()
      .then((service) => service.digest({ [SCHEMA]: LOGIN_SCHEMA, vault: this.#location.vault }))
      .catch(() => "away");
    if (previous !== undefined && digest !== previous) this.#notify();
    const took = performance.now() - start;
    setTimeout(() => void this.#pollSecrets(digest), Math.max(POLL, 10 * took));
  }
}

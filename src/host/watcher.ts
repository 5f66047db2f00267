import { watch } from "node:fs";
import { join } from "node:path";
import { readRegistration } from "./config.js";
import type { Bus } from "./keyring/bus.js";
import { SERVICE_NAME, type KeyringConnection } from "./keyring/connection.js";
import { SECRET } from "./keyring/peer.js";
import { userDataHome, vaultFolder } from "./paths.js";
import { readForeignMarks, type Site } from "./sealed/file.js";

/** Lets the writes of one change gather into one notice. */
const GATHER = 40;
/** Where the system will not watch a folder. */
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
  readonly #site: Site;
  readonly #connection: KeyringConnection;
  readonly #notify: () => void;
  #marks: string[];
  #bus?: Bus;

  constructor(vault: string, connection: KeyringConnection, onChange: () => void) {
    this.#site = { vault, folder: vaultFolder(vault) };
    this.#connection = connection;
    this.#notify = gathered(onChange);
    const check = gathered(() => void this.#checkFolder().catch(() => {}));
    watchFolder(this.#site.folder, check, () => setInterval(check, POLL));
    this.#marks = readForeignMarks(this.#site);
  }

  async #checkFolder(): Promise<void> {
    const marks = readForeignMarks(this.#site);
    if (marks.some((mark) => !this.#marks.includes(mark))) this.#notify();
    this.#marks = marks;
    // The vault may just have moved to the items store.
    await this.listenToItems();
  }

  /** Does nothing for the sealed store, or if it is listening already. */
  async listenToItems(): Promise<void> {
    if (readRegistration(this.#site.vault)?.store !== "items") return;
    const bus = await this.#connection.bus();
    if (bus === this.#bus) return;
    if (!this.#bus) watchFolder(join(userDataHome(), "keyrings"), this.#notify, () => {});
    this.#bus = bus;
    bus.onSignal(({ member }) => member !== "Completed" && this.#notify());
    bus.onClose(this.#notify);
    const signals = `type=signal,sender=${SERVICE_NAME}`;
    await Promise.all([
      bus.ask("AddMatch", `${signals},interface=${SECRET}.Service`),
      bus.ask("AddMatch", `${signals},interface=${SECRET}.Collection`),
      bus.ask("AddMatch", `${signals},member=PropertiesChanged,arg0=${SECRET}.Item`),
    ]);
  }
}

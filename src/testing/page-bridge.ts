import type { Page } from "@playwright/test";
import { openChannel } from "../client/channel.js";
import type { Logins } from "../logins/api.js";
import { createFacade } from "../logins/facade.js";
import type { Secrets } from "../secrets/types.js";
import { secretsThroughPage } from "./page-secrets.js";

type Listener = (value?: unknown) => void;
type Command = [action: "connect" | "post" | "disconnect", port: number, value?: unknown];
type Report = [event: "message" | "disconnect" | "storage", port: number, value?: unknown];

interface Relay {
  obey(...command: Command): void;
  report(...report: Report): Promise<void>;
}

/** Runs in the page. */
function installRelay(): void {
  const relay = globalThis as unknown as Relay;
  const ports = new Map<number, chrome.runtime.Port>();
  const noPort = 0;
  chrome.storage?.onChanged.addListener((changes, area) => {
    if (area === "local") void relay.report("storage", noPort, changes);
  });
  relay.obey = (action, id, value) => {
    if (action === "post") return ports.get(id)?.postMessage(value);
    if (action === "disconnect") return ports.get(id)?.disconnect();
    const port = chrome.runtime.connect(value as chrome.runtime.ConnectInfo);
    ports.set(id, port);
    port.onMessage.addListener((message) => relay.report("message", id, message));
    port.onDisconnect.addListener(() => {
      // Chromium logs an error that nobody has read.
      void chrome.runtime.lastError;
      ports.delete(id);
      void relay.report("disconnect", id);
    });
  };
}

/**
 * Runs the real client in Node, and relays its ports through an empty page of the extension. So the extension needs no
 * hook, and order, errors, retries and events are those that any of its pages would see.
 */
export class PageBridge {
  readonly logins: Logins;
  readonly secrets: Secrets;
  readonly #openPage: () => Promise<Page>;
  readonly #ports = new Map<number, Record<"message" | "disconnect", Listener[]>>();
  readonly #storageListeners = new Set<Listener>();
  readonly #listenAgain: () => void;
  #page: Promise<Page> | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #lastPort = 0;
  #isOpen = false;

  constructor(openPage: () => Promise<Page>) {
    this.#openPage = openPage;
    const onChanged = {
      addListener: (listener: Listener) => this.#storageListeners.add(listener),
      removeListener: (listener: Listener) => this.#storageListeners.delete(listener),
    };
    const api = { runtime: { connect: (info: unknown) => this.#connect(info) }, storage: { onChanged } };
    const channel = openChannel(api as unknown as typeof chrome, (notice) => facade.dispatch(notice));
    this.#listenAgain = () => channel.listen(facade.wanted());
    const facade = createFacade(channel.call, this.#listenAgain);
    this.logins = facade.api;
    const askAddonId = (): Promise<unknown> => channel.call("addonId", []);
    this.secrets = secretsThroughPage(this.logins, () => this.page(), askAddonId);
  }

  /** Starts relaying through a newly started browser. Listeners carry over from the last one. */
  async open(): Promise<void> {
    this.#isOpen = true;
    await this.page();
    this.#listenAgain();
  }

  /** Until the next `open`, calls reject. */
  close(): void {
    this.#isOpen = false;
    this.#forgetPage();
  }

  /** The relay's page, opened again if a test has closed it. */
  page(): Promise<Page> {
    if (this.#page) return this.#page;
    const opening: Promise<Page> = this.#openPage().then(async (page) => {
      await page.exposeFunction("report", (...report: Report) => this.#receive(report));
      await page.evaluate(installRelay);
      return page.once("close", () => {
        if (this.#page !== opening) return;
        this.#forgetPage();
        this.#listenAgain();
      });
    });
    this.#page = opening;
    return opening;
  }

  #forgetPage(): void {
    this.#page = undefined;
    for (const id of [...this.#ports.keys()]) this.#receive(["disconnect", id]);
  }

  #receive([event, id, value]: Report): void {
    const listeners = event === "storage" ? this.#storageListeners : this.#ports.get(id)?.[event];
    if (event === "disconnect") this.#ports.delete(id);
    for (const listener of listeners ?? []) listener(value);
  }

  #send(...command: Command): void {
    this.#queue = this.#queue
      .then(async () => {
        if (!this.#isOpen) return;
        const page = await this.page();
        await page.evaluate((sent) => (globalThis as unknown as Relay).obey(...sent), command);
      })
      .catch(() => this.#receive(["disconnect", command[1]]));
  }

  #connect(info: unknown): object {
    if (!this.#isOpen) throw new Error("The browser is closed.");
    const id = ++this.#lastPort;
    const listeners = { message: [] as Listener[], disconnect: [] as Listener[] };
    this.#ports.set(id, listeners);
    this.#send("connect", id, info);
    return {
      onMessage: { addListener: (listener: Listener) => listeners.message.push(listener) },
      onDisconnect: { addListener: (listener: Listener) => listeners.disconnect.push(listener) },
      postMessage: (message: unknown) => this.#send("post", id, message),
      disconnect: () => {
        const wasOpen = this.#ports.delete(id);
        if (wasOpen) this.#send("disconnect", id);
      },
    };
  }
}

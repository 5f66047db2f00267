import type { BrowserContext, Page, Worker } from "@playwright/test";
import type { Logins } from "../logins/api.js";
import type { Secrets } from "../secrets/types.js";
import { chromiumExtensionId, launchChromium, type ChromiumOptions } from "./chromium.js";
import { PageBridge } from "./page-bridge.js";
import { WorkerControl } from "./worker-control.js";

/** Chromium with one extension on one profile, through any number of restarts. It needs no test runner. */
export class ExtensionBrowser {
  readonly extensionId: string;
  /** The API, from Node. It and its listeners outlive restarts. */
  readonly logins: Logins;
  readonly secrets: Secrets;
  readonly #options: ChromiumOptions;
  readonly #root: string;
  readonly #bridge = new PageBridge(() => this.#openRelayPage());
  #context: BrowserContext | undefined;
  #control: WorkerControl | undefined;

  constructor(options: ChromiumOptions) {
    this.#options = options;
    this.extensionId = chromiumExtensionId(options.extension);
    this.#root = `chrome-extension://${this.extensionId}/`;
    this.logins = this.#bridge.logins;
    this.secrets = this.#bridge.secrets;
  }

  /** The running browser's context. Each start makes a new one. */
  get context(): BrowserContext {
    if (!this.#context) throw new Error("The browser is closed.");
    return this.#context;
  }

  async start(): Promise<BrowserContext> {
    if (this.#context) throw new Error("The browser is running already.");
    this.#context = await launchChromium(this.#options);
    await this.#bridge.open();
    return this.#context;
  }

  async close(): Promise<void> {
    const context = this.#context;
    this.#context = undefined;
    this.#control = undefined;
    this.#bridge.close();
    await context?.close();
  }

  async restart(): Promise<BrowserContext> {
    await this.close();
    return this.start();
  }

  /** The extension's service worker, started if it was stopped. */
  async worker(): Promise<Worker> {
    const control = await this.#workerControl();
    await control.start();
    const isOurs = (worker: Worker): boolean => worker.url().startsWith(this.#root);
    return this.context.serviceWorkers().find(isOurs) ?? this.context.waitForEvent("serviceworker", isOurs);
  }

  /** Stops the worker, as Chromium does when it is idle. The next call or event starts it. */
  async stopWorker(): Promise<void> {
    const control = await this.#workerControl();
    await control.stop();
  }

  async isWorkerRunning(): Promise<boolean> {
    const control = await this.#workerControl();
    return control.isRunning;
  }

  async #workerControl(): Promise<WorkerControl> {
    await this.#bridge.page();
    return this.#control!;
  }

  async #openRelayPage(): Promise<Page> {
    const isFirstTime = !this.#control;
    const startingTab = isFirstTime ? this.context.pages()[0] : undefined;
    const page = startingTab ?? (await this.context.newPage());
    this.#control = await WorkerControl.attach(page, this.#root);
    // The one file that every extension has, and that runs none of its code.
    await page.goto(`${this.#root}manifest.json`);
    return page;
  }
}

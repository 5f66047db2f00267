import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "@playwright/test";

const TIMEOUT = 60_000;
const POLL_INTERVAL = 10;

interface Version {
  versionId: string;
  scriptURL: string;
  status: string;
  runningStatus: string;
}

/** Stops and starts one extension's service worker through the DevTools protocol. */
export class WorkerControl {
  readonly #session: CDPSession;
  readonly #root: string;
  #version: Version | undefined;
  #firstError: string | undefined;
  #wasDiscarded = false;

  private constructor(session: CDPSession, root: string) {
    this.#session = session;
    this.#root = root;
    session.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
      for (const version of versions.filter(({ scriptURL }) => scriptURL.startsWith(root))) {
        if (version.status === "activated") this.#version = version;
        if (version.status === "redundant") this.#wasDiscarded = true;
      }
    });
    session.on("ServiceWorker.workerErrorReported", ({ errorMessage: { errorMessage, sourceURL, lineNumber } }) => {
      if (sourceURL.startsWith(root)) this.#firstError ??= `${errorMessage} (${sourceURL}:${lineNumber})`;
    });
  }

  /** Settles once the extension at `root` has an active worker. */
  static async attach(page: Page, root: string): Promise<WorkerControl> {
    const control = new WorkerControl(await page.context().newCDPSession(page), root);
    await control.#session.send("ServiceWorker.enable");
    // A worker that failed before the session began is not reported, and is known only by the timeout.
    const hasFailed = (): boolean => control.#wasDiscarded && control.#firstError !== undefined;
    await control.#until(() => control.#version !== undefined || hasFailed());
    if (!control.#version) throw control.#notStarted();
    return control;
  }

  get isRunning(): boolean {
    return this.#version!.runningStatus !== "stopped";
  }

  async start(): Promise<void> {
    await this.#session.send("ServiceWorker.startWorker", { scopeURL: this.#root });
    await this.#until(() => this.#version!.runningStatus === "running");
  }

  async stop(): Promise<void> {
    await this.#session.send("ServiceWorker.stopAllWorkers");
  }

  async #until(condition: () => boolean): Promise<void> {
    const deadline = Date.now() + TIMEOUT;
    while (!condition()) {
      if (Date.now() > deadline) throw this.#notStarted();
      await sleep(POLL_INTERVAL);
    }
  }

  #notStarted(): Error {
    const cause = this.#firstError ?? "Check its manifest, and that its script does not throw.";
    return new Error(`The service worker of ${this.#root} did not start. ${cause}`);
  }
}

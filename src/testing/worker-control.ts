import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page } from "@playwright/test";

const TIMEOUT = 60_000;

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

  private constructor(session: CDPSession, root: string) {
    this.#session = session;
    this.#root = root;
    session.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
      for (const version of versions) {
        if (version.scriptURL.startsWith(root) && version.status === "activated") this.#version = version;
      }
    });
  }

  /** Settles once the extension at `root` has an active worker. */
  static async attach(page: Page, root: string): Promise<WorkerControl> {
    const control = new WorkerControl(await page.context().newCDPSession(page), root);
    await control.#session.send("ServiceWorker.enable");
    await control.#until(() => control.#version, "start. Check its manifest, and that its script does not throw");
    return control;
  }

  get isRunning(): boolean {
    return this.#version!.runningStatus !== "stopped";
  }

  async start(): Promise<void> {
    await this.#session.send("ServiceWorker.startWorker", { scopeURL: this.#root });
    await this.#until(() => this.#version!.runningStatus === "running", "start");
  }

  async stop(): Promise<void> {
    await this.#session.send("ServiceWorker.stopAllWorkers");
  }

  async #until(condition: () => unknown, what: string): Promise<void> {
    for (const deadline = Date.now() + TIMEOUT; !condition(); await sleep(10)) {
      if (Date.now() > deadline) throw new Error(`The service worker of ${this.#root} did not ${what}.`);
    }
  }
}

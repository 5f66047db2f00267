// The background of the rows that have no rival: memory, and calls from a page.
import { installLogins } from "webext-logins/background";
import { entries, type Dataset, type Entry } from "../logins.js";
import { serve } from "./serve.js";

const logins = installLogins();
let toImport: Entry[] = [];

const tasks = {
  async prepareImport(dataset: Dataset): Promise<void> {
    await logins.count();
    toImport = entries(dataset);
  },

  /** Gives the number of logins that were added. */
  async import(): Promise<number> {
    const { rows } = await logins.import(toImport);
    return rows.filter(({ result }) => result === "added").length;
  },

  openPage(): Promise<void> {
    return new Promise((resolve) => {
      chrome.runtime.onMessage.addListener(() => resolve());
      void chrome.tabs.create({ url: "page.html" });
    });
  },
};

export type VaultTasks = typeof tasks;
serve("background", tasks);

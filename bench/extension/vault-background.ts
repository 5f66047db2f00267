// The background behind the calls from a page.
import { installLogins } from "webext-logins/background";
import { serve } from "./serve.js";

installLogins();

const tasks = {
  openPage(): Promise<void> {
    return new Promise((resolve) => {
      chrome.runtime.onMessage.addListener(() => resolve());
      void chrome.tabs.create({ url: "page.html" });
    });
  },
};

export type VaultTasks = typeof tasks;
serve("background", tasks);

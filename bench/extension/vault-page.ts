import { connectLogins } from "webext-logins";
import type { Dataset } from "../logins.js";
import { callEveryMethod } from "./every-method.js";
import { serve } from "./serve.js";
import { meanOfPasses } from "./timing.js";

const logins = connectLogins();

const tasks = {
  find: (origins: string[]): Promise<number> => meanOfPasses(origins, (origin) => logins.search({ origin })),

  bareMessage: (origins: string[]): Promise<number> =>
    meanOfPasses(origins, (origin) => chrome.runtime.sendMessage({ origin })),

  async barePort(origins: string[]): Promise<number> {
    const port = chrome.runtime.connect({ name: "bare" });
    let onAnswer: (answer: unknown) => void;
    port.onMessage.addListener((answer) => onAnswer(answer));
    const ask = (origin: string): Promise<unknown> =>
      new Promise((resolve) => {
        onAnswer = resolve;
        port.postMessage({ origin });
      });
    await ask("");
    return meanOfPasses(origins, ask).finally(() => port.disconnect());
  },

  everyMethod: (dataset: Dataset): Promise<Record<string, number>> => callEveryMethod(logins, dataset),
};

export type PageTasks = typeof tasks;
serve("page", tasks);
void chrome.runtime.sendMessage("ready");

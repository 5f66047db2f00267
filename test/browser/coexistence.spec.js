import { expect, test } from "../support/fixtures.js";
import { loginAt, openEveryContext } from "./contexts.js";

/** An extension's own messaging at its greediest: it claims every message, and talks on every port. */
function listenToEverything(name) {
  const { runtime } = globalThis.polyfill ?? globalThis.browser ?? chrome;
  globalThis.messages = [];
  runtime.onMessage.addListener(async (message) => {
    globalThis.messages.push(message);
    return `${name} got ${message}`;
  });
  runtime.onConnect.addListener((port) => {
    port.postMessage({ hello: name });
    port.onMessage.addListener((message) => port.postMessage(port.name === "own" ? `${name} got ${message}` : "what?"));
  });
}

for (const polyfill of [false, true]) {
  test.describe(polyfill ? "with webextension-polyfill" : "without webextension-polyfill", () => {
    test.use({
      sharedExtension: {
        polyfill,
        options: { contentScripts: "same-origin" },
        beforeInstall: `(${listenToEverything})("the background")`,
        page: `if (location.search) (${listenToEverything})("another page")`,
      },
    });

    test("every namespace of every context has the one API", async ({ shared, site }) => {
      for (const realm of await openEveryContext(shared, site)) {
        const hasIt = await realm.evaluate(() => {
          const namespaces = [globalThis.chrome, globalThis.browser, globalThis.polyfill];
          return namespaces.map((namespace) => namespace && namespace.logins === globalThis.logins);
        });
        expect(hasIt).toEqual([true, true, polyfill || null]);
      }
    });

    test("the extension's own messages and ports are left to it", async ({ shared, site }) => {
      const [, ...clients] = await openEveryContext(shared, site);
      await shared.restartBackground();
      for (const realm of clients) {
        const answers = await realm.evaluate(async () => {
          const { runtime } = globalThis.polyfill ?? globalThis.browser;
          await globalThis.logins.count();
          const port = runtime.connect({ name: "own" });
          const received = [];
          const two = new Promise((resolve) =>
            port.onMessage.addListener((message) => received.push(message) === 2 && resolve()),
          );
          port.postMessage("a post");
          await two;
          return [await runtime.sendMessage("a message"), ...received];
        });
        expect(answers).toEqual([
          "the background got a message",
          { hello: "the background" },
          "the background got a post",
        ]);
      }
      expect(await shared.background.evaluate(() => globalThis.messages)).toEqual(["a message", "a message"]);
    });

    test("calls and events work through restarts, while another page holds every port open", async ({
      shared,
      site,
    }) => {
      await shared.openPage("page.html?listening");
      const [, ...clients] = await openEveryContext(shared, site);
      const recordings = [await clients[0].recordEvents(), await clients[1].recordEvents()];
      const expected = [];
      for (const realm of [...clients, shared.background]) {
        await shared.stopBackground();
        expected.push(["onCreated", await realm.logins.create(loginAt(site.origin, `user ${expected.length}`))]);
        for (const events of recordings) await expect.poll(events).toEqual(expected);
      }
      expect(await shared.logins.count()).toBe(3);
    });
  });
}

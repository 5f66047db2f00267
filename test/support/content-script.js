import { Realm } from "./realm.js";
import { waitFor } from "./wait.js";

/**
 * The content script of the tab at `tabUrl`, or of its frame at `frameUrl`. It is reached with `scripting` from an
 * empty page of the extension, which works alike in both browsers and leaves the background asleep.
 */
export async function contentRealm(scriptingPage, tabUrl, frameUrl = tabUrl) {
  const findFrame = async (urls) => {
    const { id: tabId } = (await chrome.tabs.query({})).find(({ url }) => url === urls.tabUrl);
    const frames = await chrome.scripting.executeScript({
      target: { tabId, allFrames: true },
      func: () => location.href,
    });
    return { tabId, frameIds: [frames.find(({ result }) => result === urls.frameUrl).frameId] };
  };
  const urls = { tabUrl: new URL(tabUrl).href, frameUrl: new URL(frameUrl).href };
  const target = await waitFor(`a content script in ${frameUrl}`, () =>
    scriptingPage.evaluate(`((__name) => ${findFrame})((named) => named)(${JSON.stringify(urls)})`),
  );
  return new Realm((expression) =>
    scriptingPage.evaluate(`chrome.scripting
      .executeScript({ target: ${JSON.stringify(target)}, func: () => ${expression} })
      .then(([{ result }]) => result)`),
  );
}

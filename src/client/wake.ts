import { WAKE_KEY } from "../protocol/page.js";
import { hasOwnOrigin } from "./globals.js";

/** Calls `onWake` with the id of each run of the background that is about to change something. Gives what stops it. */
export function watchForWakes({ runtime, storage }: typeof chrome, onWake: (run: string) => void): () => void {
  function onStorageChanged(changes: Record<string, chrome.storage.StorageChange>): void {
    const run = changes[WAKE_KEY]?.newValue;
    if (run) onWake(run as string);
  }
  storage?.onChanged.addListener(onStorageChanged);
  // In a content script, the channel would be the web page's.
  const channel = hasOwnOrigin(runtime) ? new BroadcastChannel(WAKE_KEY) : undefined;
  channel?.addEventListener("message", ({ data }) => onWake(data));
  return () => {
    storage?.onChanged.removeListener(onStorageChanged);
    channel?.close();
  };
}

import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { readPreference, writePreference } from "../shared/preferences.js";
import { cancelClearing, CLIPBOARD_ACCESS } from "./clearing.js";

interface ClearingState {
  /** The user's choice. 0 is never. */
  seconds: number;
  isPermitted: boolean;
}

interface Clearing {
  /** Not set until it has been read. */
  state?: ClearingState;
  /** Must be called within a user's gesture, as it may ask for the permission. */
  choose(seconds: number): Promise<void>;
}

async function readState(): Promise<ClearingState> {
  const [seconds, isPermitted] = await Promise.all([
    readPreference("clipboardSeconds"),
    browser.permissions.contains(CLIPBOARD_ACCESS),
  ]);
  return { seconds, isPermitted };
}

/** When a copied password is cleared, kept current. */
export function useClearing(): Clearing {
  const [state, setState] = useState<ClearingState>();
  const read = (): void => void readState().then(setState);

  useEffect(() => {
    const events = [browser.permissions.onAdded, browser.permissions.onRemoved, browser.storage.local.onChanged];
    for (const event of events) event.addListener(read);
    read();
    return () => events.forEach((event) => event.removeListener(read));
  }, []);

  async function choose(seconds: number): Promise<void> {
    // The choice is saved without waiting for the answer, as the browser's prompt may close the popup.
    await Promise.all([
      seconds ? browser.permissions.request(CLIPBOARD_ACCESS) : cancelClearing(),
      writePreference("clipboardSeconds", seconds),
    ]);
    read();
  }

  return { state, choose };
}

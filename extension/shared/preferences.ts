import browser from "webextension-polyfill";

/** What the user can choose, and what holds until they do. They are in `storage.local`, under these names. */
export const DEFAULT_PREFERENCES = {
  generatedLength: 20,
  /** How long a copied password stays on the clipboard, given the permission to clear it. 0 is for ever. */
  clipboardSeconds: 30,
};

export type Preference = keyof typeof DEFAULT_PREFERENCES;

export async function readPreference(name: Preference): Promise<number> {
  const { [name]: stored } = await browser.storage.local.get(name);
  return typeof stored === "number" ? stored : DEFAULT_PREFERENCES[name];
}

export function writePreference(name: Preference, value: number): Promise<void> {
  return browser.storage.local.set({ [name]: value });
}

import browser, { type Permissions } from "webextension-polyfill";

const IS_FIREFOX = location.protocol === "moz-extension:";
const NATIVE_MESSAGING: Permissions.Permissions = { permissions: ["nativeMessaging"] };

/** Firefox counts logins that go to a native host as data sent out of the browser, and asks for consent to that too. */
const ACCESS = IS_FIREFOX
  ? { ...NATIVE_MESSAGING, data_collection: ["authenticationInfo" as const] }
  : NATIVE_MESSAGING;

/** Must be called within a user's gesture. */
export function requestAccess(): Promise<boolean> {
  return browser.permissions.request(ACCESS);
}

export function dropAccess(): Promise<boolean> {
  return browser.permissions.remove(ACCESS);
}

export function hasAccess(): Promise<boolean> {
  return browser.permissions.contains(NATIVE_MESSAGING);
}

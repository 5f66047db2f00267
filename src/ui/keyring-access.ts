import { extensionApi } from "../client/globals.js";
import { findApi, isFirefox } from "./browser.js";

const CONSENT = "authenticationInfo";

interface Access extends chrome.permissions.Permissions {
  data_collection?: string[];
}

/**
 * What the manifest leaves the user to grant. Firefox counts logins that go to a native host as data sent out of the
 * browser, and has a consent for that beside the permission.
 */
function optionalAccess(): Access {
  const manifest = findApi()?.runtime.getManifest();
  const optionalData = manifest?.browser_specific_settings?.gecko?.data_collection_permissions?.optional;
  const access: Access = {};
  if (manifest?.optional_permissions?.includes("nativeMessaging")) access.permissions = ["nativeMessaging"];
  if (isFirefox() && optionalData?.includes(CONSENT)) access.data_collection = [CONSENT];
  return access;
}

export function canDropKeyringAccess(): boolean {
  return optionalAccess().permissions !== undefined;
}

export async function hasKeyringAccess(): Promise<boolean> {
  const access: Access = { ...optionalAccess(), permissions: ["nativeMessaging"] };
  return (await findApi()?.permissions.contains(access)) ?? false;
}

/** Must be called within a user's gesture. */
export function requestKeyringAccess(): Promise<boolean> {
  return extensionApi().permissions.request(optionalAccess());
}

export async function dropKeyringAccess(): Promise<void> {
  await extensionApi().permissions.remove(optionalAccess());
}

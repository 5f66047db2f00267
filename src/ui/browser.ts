import { extensionApi, namespaces } from "../client/globals.js";

/** Undefined outside an extension, as in a unit test with `createMemoryLogins()`. */
export function findApi(): typeof chrome | undefined {
  return namespaces().find((namespace) => namespace.runtime);
}

export function isFirefox(): boolean {
  return findApi()?.runtime.getURL("").startsWith("moz-") ?? false;
}

/** Opens a page of the extension in a tab. Firefox would leave the toolbar popup open over it. */
export async function openInTab(url: URL): Promise<void> {
  const { tabs, extension } = extensionApi();
  await tabs.create({ url: url.href });
  if (extension.getViews({ type: "popup" }).includes(window)) window.close();
}

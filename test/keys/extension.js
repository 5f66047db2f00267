import { PASSKEY_SPEC } from "./authenticator.js";

export const PASSWORD = "correct horse";

/** One extension for most tests of keys, so that they share a browser. */
export const KEYS_EXTENSION = {
  ...PASSKEY_SPEC,
  options: { contentScripts: "same-origin" },
  content: PASSKEY_SPEC.page,
  manifest: { ...PASSKEY_SPEC.manifest, action: { default_popup: "page.html" } },
};

import { RAW_ROWS } from "../faults/raw-rows.js";
import { PASSKEY_SPEC } from "../keys/authenticator.js";
import { keyboardUser } from "./keyboard-user.js";

export const PASSWORD = "plum walnut tiger";
export const CHILD = "The gate's child";

const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Elements</title>
  <style>:root { color-scheme: light dark } body { margin: 0 }</style>
  <logins-gate><p>${CHILD}</p><logins-settings></logins-settings></logins-gate>
  <script src="page.js"></script>`;

/** A test extension whose page and popup hold both elements. */
export function withElements({ options = {}, roams = false, permissions, manifest, files } = {}) {
  return {
    install: false,
    options,
    permissions,
    background: `
      import { installLogins } from "webext-logins/background";
      import { roaming } from "webext-logins/roaming";
      globalThis.logins = installLogins({ ...${JSON.stringify(options)}, ${roams ? "roaming" : ""} });
      ${RAW_ROWS}`,
    page: `import { defineLoginsElements } from "webext-logins/ui"; defineLoginsElements();`,
    manifest: { ...PASSKEY_SPEC.manifest, action: { default_popup: "page.html" }, ...manifest },
    files: { "page.html": PAGE, ...files },
  };
}

export async function openElements(browser, path) {
  const realm = await browser.openPage(path);
  return { realm, ...(await keyboardUser(browser, realm)) };
}

export const twice = (password) => ({ "New password": password, "Repeat the password": password });

/* global Cc, Ci, gBrowser, PopupNotifications */
export const RP_ID = "vault.webext-logins.invalid";

/** What `buildTestExtension` needs for pages that have the passkey functions as the global `passkey`. */
export const PASSKEY_SPEC = {
  page: 'import * as passkey from "webext-logins/passkey"; globalThis.passkey = passkey;',
  manifest: { host_permissions: ["http://127.0.0.1/*", "http://localhost/*", `https://${RP_ID}/*`] },
};

export const FIREFOX_PREFS = {
  "security.webauth.webauthn_enable_softtoken": true,
  "security.webauth.webauthn_enable_usbtoken": false,
};

export const POPUP_PREFS = { "extensions.openPopupWithoutUserGesture.enabled": true };

async function closePanels() {
  const isOpen = ({ state }) => state !== "closed";
  while ([...document.querySelectorAll("panel")].some(isOpen)) {
    // The virtual authenticator can answer before its prompt is up, which then stays.
    for (const prompt of [...PopupNotifications.getNotificationsForBrowser(gBrowser.selectedBrowser)]) prompt.remove();
    for (const panel of [...document.querySelectorAll("panel")].filter(isOpen)) panel.hidePopup();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
}

/** Calls `fn` with the window of the real toolbar popup, which automation reaches only through another page. */
export async function withPopup(browser, page, fn) {
  // Firefox opens no popup while a panel of its own is open, such as that of an earlier prompt.
  if (browser.name === "firefox") await browser.privileged(closePanels);
  await page.evaluate(async () => {
    await chrome.action.openPopup();
    const isLoaded = (popup) => popup?.location.pathname === "/page.html" && popup.document.readyState === "complete";
    while (!isLoaded(chrome.extension.getViews({ type: "popup" })[0])) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  });
  // The default content security policy allows no eval, so the function goes in as text.
  return page.evaluate(`() => (${fn})(chrome.extension.getViews({ type: "popup" })[0])`);
}

/** Calls a function of `webext-logins/passkey` in a page. */
export function callPasskey(page, name, ...args) {
  return page.evaluate((name, args) => globalThis.passkey[name](globalThis.logins, ...args), name, args);
}

async function chromiumAuthenticator(browser, { page }, { isVerifying, ...kind }) {
  page.webAuthn ??= await browser.native.newCDPSession(page);
  await page.webAuthn.send("WebAuthn.enable");
  const options = {
    protocol: "ctap2",
    ctap2Version: "ctap2_1",
    transport: "usb",
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: isVerifying,
    hasPrf: true,
    ...kind,
  };
  const { authenticatorId } = await page.webAuthn.send("WebAuthn.addVirtualAuthenticator", { options });
  const send = (method, params) => page.webAuthn.send(`WebAuthn.${method}`, { authenticatorId, ...params });
  return {
    remove: () => send("removeVirtualAuthenticator"),
    setPresent: (enabled) => send("setAutomaticPresenceSimulation", { enabled }),
    credentials: async () => (await send("getCredentials")).credentials,
  };
}

function inFirefox(method, args) {
  const result = Cc["@mozilla.org/webauthn/service;1"].getService(Ci.nsIWebAuthnService)[method](...args);
  if (method !== "getCredentials") return result;
  return result.map((found) => [
    found.credentialId,
    found.isResidentCredential,
    found.rpId,
    found.privateKey,
    found.userHandle,
    found.signCount,
  ]);
}

async function firefoxAuthenticator(browser, { isVerifying, credentials = [] }) {
  const call = (method, ...args) => browser.privileged(inFirefox, method, args);
  const id = await call("addVirtualAuthenticator", "ctap2_1", "internal", true, true, isVerifying, isVerifying);
  for (const credential of credentials) await call("addCredential", id, ...credential);
  return {
    remove: () => call("removeVirtualAuthenticator", id),
    credentials: () => call("getCredentials", id),
  };
}

/** Attaches the browser's own virtual authenticator. With `isVerifying: false` its user refuses. */
export function addAuthenticator(browser, page, options = {}) {
  const settings = { isVerifying: true, ...options };
  return browser.name === "firefox"
    ? firefoxAuthenticator(browser, settings)
    : chromiumAuthenticator(browser, page, settings);
}

async function answer({ allowCredentials, extensions, challenge, ...rest }) {
  const publicKey = {
    ...rest,
    challenge: new Uint8Array(challenge),
    allowCredentials: allowCredentials.map(({ type, id }) => ({ type, id: new Uint8Array(id) })),
    extensions: { prf: { eval: { first: new Uint8Array(extensions.prf.eval.first) } } },
  };
  const credential = await navigator.credentials.get({ publicKey });
  const { first } = credential.getClientExtensionResults().prf.results;
  return { rawId: [...new Uint8Array(credential.rawId)], first: [...new Uint8Array(first)] };
}

/**
 * Lets `page`, in another run of Chromium, use the authenticator of `holder`. A virtual authenticator ends with its
 * browser, and its PRF key cannot be exported, so the requests are carried over.
 */
export async function lendAuthenticator(holder, page) {
  await page.page.exposeFunction("askHolder", (request) => holder.evaluate(answer, request));
  await page.evaluate(() => {
    navigator.credentials.get = async ({ publicKey }) => {
      const json = JSON.stringify(publicKey, (_, value) => (value instanceof Uint8Array ? [...value] : value));
      const { rawId, first } = await globalThis.askHolder(JSON.parse(json));
      return {
        rawId: new Uint8Array(rawId).buffer,
        getClientExtensionResults: () => ({ prf: { results: { first: new Uint8Array(first).buffer } } }),
      };
    };
  });
}

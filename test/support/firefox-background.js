// WebDriver cannot reach a background page, so these functions do. They run inside Firefox, with its own privileges.
/* global addMessageListener, ChromeUtils, content, Cu, sendAsyncMessage, WebExtensionPolicy */

/** Runs beside the background page. It evaluates as a debugger does, which the page's CSP does not forbid. */
export function frameScript() {
  const { addDebuggerToGlobal } = ChromeUtils.importESModule("resource://gre/modules/jsdebugger.sys.mjs");
  const sandbox = Cu.Sandbox(Cu.getObjectPrincipal(frameScript), { freshCompartment: true });
  addDebuggerToGlobal(sandbox);
  addMessageListener("test:evaluate", async ({ data: { topic, expression } }) => {
    try {
      const outcome = new sandbox.Debugger().makeGlobalObjectReference(content).executeInGlobal(expression);
      if (!outcome.return) throw outcome.throw.unsafeDereference();
      sendAsyncMessage(topic, await outcome.return.unsafeDereference());
    } catch (error) {
      sendAsyncMessage(topic, JSON.stringify({ error: { message: String(error) } }));
    }
  });
}

export async function evaluateInBackground(id, frameScriptSource, expression) {
  const { extension } = WebExtensionPolicy.getByID(id);
  await extension.wakeupBackground();
  const view = [...extension.views].find(({ viewType }) => viewType === "background");
  const { messageManager } = view.xulBrowser;
  if (!view.hasFrameScript) messageManager.loadFrameScript(`data:,(${encodeURIComponent(frameScriptSource)})()`, false);
  view.hasFrameScript = true;
  const topic = `test:${crypto.randomUUID()}`;
  return new Promise((resolve, reject) => {
    view.callOnClose({ close: () => reject(new Error("The background stopped.")) });
    messageManager.addMessageListener(topic, ({ data }) => resolve(data));
    messageManager.sendAsyncMessage("test:evaluate", { topic, expression });
  });
}

export async function terminateBackground(id) {
  const { extension } = WebExtensionPolicy.getByID(id);
  await extension.terminateBackground({ ignoreDevToolsAttached: true, disableResetIdleForTest: true });
}

export async function backgroundState(id) {
  return WebExtensionPolicy.getByID(id).extension.backgroundState;
}

export async function allowInPrivateWindows(id) {
  const { ExtensionPermissions } = ChromeUtils.importESModule("resource://gre/modules/ExtensionPermissions.sys.mjs");
  await ExtensionPermissions.add(id, { permissions: ["internal:privateBrowsingAllowed"], origins: [] });
}

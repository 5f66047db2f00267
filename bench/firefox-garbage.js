// Plain JavaScript, because its text is sent to Firefox, and runs there with the browser's own privileges.
/* global WebExtensionPolicy */

/** Settles once the process of the running extension `id` has collected its garbage. */
export function collectExtensionGarbage(id) {
  const { parentMessageManager } = WebExtensionPolicy.getByID(id).extension;
  const topic = `bench:${crypto.randomUUID()}`;
  const script = `const { utils } = Components; utils.forceGC(); utils.forceCC(); utils.forceGC();`;
  return new Promise((resolve) => {
    parentMessageManager.addMessageListener(topic, () => resolve());
    parentMessageManager.loadProcessScript(`data:,{${script} sendAsyncMessage("${topic}");}`, false);
  });
}

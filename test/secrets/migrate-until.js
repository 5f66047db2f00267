/* global secrets */

/** Runs in the background. Starts to migrate a key, holds that for good at `point`, and settles then. */
export function migrateUntil(key, point) {
  const { local } = chrome.storage;
  const [remove, set] = [local.remove.bind(local), local.set.bind(local)];
  let writeCount = 0;
  return new Promise((resolve) => {
    const stopAt = (here) => here === point && new Promise(() => resolve());
    local.remove = async (keys) => {
      await stopAt("before the removal");
      await remove(keys);
      // Firefox answers a removal before it is committed, so a kill could undo it. A read waits for the commit.
      await local.get(keys);
      await stopAt("after the removal");
    };
    local.set = async (items) => {
      await set(items);
      if (++writeCount === 4) await stopAt("amid the erasing");
    };
    secrets.migrate({ from: "local", keys: [key] });
  });
}

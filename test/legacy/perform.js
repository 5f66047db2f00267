// Makes a case's call on one of the old APIs. It is bundled into the test extension.
import { experiment, loadXpcom, passwords } from "../../src/legacy/index.js";

/** Calls a function of `passwords`, and gives a promise of its callback. */
export const callSdk = (op, options) =>
  new Promise((onComplete, onError) => passwords[op]({ ...options, onComplete, onError }));

async function callLoginManager(op, args) {
  const { Components, Services } = await loadXpcom();
  const create = (contractId) => Components.classes[contractId].createInstance();
  const revive = (value) => {
    if (Array.isArray(value)) return value.map(revive);
    if (typeof value !== "object" || value === null) return value;
    if (!value.$propertyBag)
      return Object.assign(create("@mozilla.org/login-manager/loginInfo;1"), value.$loginInfo ?? value);
    const bag = create("@mozilla.org/hash-property-bag;1");
    for (const [name, item] of Object.entries(value.$propertyBag)) bag.setProperty(name, item);
    return bag;
  };
  const events = (globalThis.observed = []);
  const observer = (subject, _topic, type) => events.push({ type, subject });
  Services.obs.addObserver(observer, "passwordmgr-storage-changed");
  try {
    return await Services.logins[op](...revive(args));
  } finally {
    Services.obs.removeObserver(observer, "passwordmgr-storage-changed");
  }
}

export function perform(surface, op, args) {
  if (surface === "passwords") return callSdk(op, ...args);
  return surface === "experiment" ? experiment[op](...args) : callLoginManager(op, args);
}

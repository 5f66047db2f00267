/**
 * Background code that gives tests a copy's stored rows through a connection of their own: `raw(store => request)`
 * for the main copy, or with `{ copy: "spare" }`. `rawBoth` does the same to each.
 */
export const RAW_ROWS = `
  globalThis.raw = async (work, { copy = "main", version } = {}) => {
    const name = copy === "main" ? "webext-logins" : "webext-logins-spare";
    const bucket = copy === "spare" && (await navigator.storageBuckets?.open(name));
    return new Promise((resolve, reject) => {
      // A connection hangs once its factory is collected.
      globalThis.rawFactory = (bucket || globalThis).indexedDB;
      const open = rawFactory.open(name, version);
      open.onerror = () => reject(open.error);
      open.onupgradeneeded = () => open.result.objectStoreNames.length || open.result.createObjectStore("rows");
      open.onsuccess = () => {
        const transaction = open.result.transaction("rows", "readwrite");
        const request = work(transaction.objectStore("rows"));
        transaction.oncomplete = () => (open.result.close(), resolve(request?.result));
        transaction.onabort = () => (open.result.close(), reject(transaction.error));
      };
    });
  };
  globalThis.rawBoth = async (work) => [await raw(work), await raw(work, { copy: "spare" })];
  globalThis.rawDigest = async () => JSON.stringify(
    [await rawBoth((store) => store.getAllKeys()), await rawBoth((store) => store.getAll())],
    (_, value) => (value instanceof ArrayBuffer ? new Uint8Array(value).reduce((sum, byte) => (sum * 31 + byte) | 0) : value),
  );`;

/** Background code that notes each data key as it is imported, in base64, and counts KDF runs. */
export const WATCH_KEYS = `
  globalThis.importedKeys = [];
  globalThis.kdfRuns = 0;
  const { importKey, deriveKey } = SubtleCrypto.prototype;
  SubtleCrypto.prototype.importKey = function (format, bytes, algorithm, ...rest) {
    if (algorithm === "AES-GCM") importedKeys.push(btoa(String.fromCharCode(...new Uint8Array(bytes))));
    return importKey.call(this, format, bytes, algorithm, ...rest);
  };
  SubtleCrypto.prototype.deriveKey = function (...args) {
    kdfRuns++;
    return deriveKey.apply(this, args);
  };`;

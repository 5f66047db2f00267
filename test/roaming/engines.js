// Models of `storage.sync` and of the two browsers' ways to settle a clash, as they were seen on real profiles.

const bytesOf = ([name, value]) => Buffer.byteLength(name + JSON.stringify(value));

/** One profile's `storage.sync`, with the quota of both browsers. `log` has the time of each write. */
export function createStorage() {
  const storage = {
    values: new Map(),
    log: [],
    /** Every key that `set` was given. */
    written: [],
    onChanged: () => {},
    bytesUsed: () => [...storage.values].reduce((sum, entry) => sum + bytesOf(entry), 0),
    get: async () => structuredClone(Object.fromEntries(storage.values)),
    async set(items) {
      const next = new Map([...storage.values, ...Object.entries(structuredClone(items))]);
      const sizes = [...next].map(bytesOf);
      if (Math.max(...sizes) > 8192) throw new Error("QUOTA_BYTES_PER_ITEM quota exceeded");
      if (sizes.reduce((sum, size) => sum + size) > 102_400) throw new Error("QUOTA_BYTES quota exceeded");
      if (next.size > 512) throw new Error("MAX_ITEMS quota exceeded");
      storage.written.push(...Object.keys(items));
      storage.replace(next);
      storage.log.push(Date.now());
    },
    async remove(names) {
      storage.replace([...storage.values].filter(([name]) => !names.includes(name)));
      storage.log.push(Date.now());
    },
    /** A change from outside the library, which no quota holds back. */
    replace(entries) {
      storage.values = new Map(entries);
      storage.onChanged();
    },
  };
  return storage;
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The vendor's server, and each profile's link to it. */
export function createCloud(browser) {
  const server = new Map();
  /** For each profile, what it last agreed on with the server. */
  const bases = new Map();

  function settleClash(local, remote) {
    // The first upload wins, except that in Chromium an edit beats a removal.
    return browser === "chromium" && remote === undefined ? local : remote;
  }

  return {
    server,
    /** One sync, of the keys that `arrives` lets through. */
    exchange(storage, arrives = () => true) {
      const values = new Map(storage.values);
      if (!bases.has(storage)) {
        bases.set(storage, new Map());
        if (browser === "chromium" && server.size) values.clear();
      }
      const base = bases.get(storage);
      for (const name of new Set([...values.keys(), ...server.keys(), ...base.keys()])) {
        if (!arrives(name)) continue;
        const [local, remote] = [values.get(name), server.get(name)];
        let agreed = settleClash(local, remote);
        if (same(local, base.get(name))) agreed = remote;
        else if (same(remote, base.get(name))) agreed = local;
        for (const map of [values, server, base]) {
          if (agreed === undefined) map.delete(name);
          else map.set(name, agreed);
        }
      }
      if (!same([...values], [...storage.values])) storage.replace(values);
    },
    /** What an uninstall on any device does. */
    wipe: () => server.clear(),
  };
}

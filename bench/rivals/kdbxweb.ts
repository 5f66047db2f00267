import { argon2d } from "hash-wasm";
import * as kdbxweb from "kdbxweb";
import type { Login } from "../../src/logins/types.js";
import type { OpenStore } from "../extension/store.js";
import type { Entry } from "../logins.js";
import { batched } from "./batch.js";
import { openTable } from "./database.js";

const { Credentials, CryptoEngine, Kdbx, ProtectedValue } = kdbxweb;
const CUSTOM_FIELDS = ["formActionOrigin", "httpRealm", "usernameField", "passwordField"] as const;

CryptoEngine.setArgon2Impl(async (password, salt, memorySize, iterations, hashLength, parallelism) => {
  const bytes = { password: new Uint8Array(password), salt: new Uint8Array(salt) };
  const hash = await argon2d({ ...bytes, memorySize, iterations, hashLength, parallelism, outputType: "binary" });
  return new Uint8Array(hash).buffer;
});

function toLogin({ uuid, fields, times }: kdbxweb.KdbxEntry): Login {
  const text = (name: string): string | undefined => fields.get(name) as string | undefined;
  return {
    id: uuid.id,
    origin: text("URL")!,
    formActionOrigin: text("formActionOrigin") ?? null,
    httpRealm: text("httpRealm") ?? null,
    username: text("UserName")!,
    password: (fields.get("Password") as kdbxweb.ProtectedValue).getText(),
    usernameField: text("usernameField") ?? "",
    passwordField: text("passwordField") ?? "",
    timeCreated: Number(times.creationTime),
    timeLastUsed: Number(times.lastAccessTime),
    timePasswordChanged: Number(times.lastModTime),
    timesUsed: times.usageCount ?? 0,
  };
}

function fill(item: kdbxweb.KdbxEntry, entry: Entry): kdbxweb.KdbxEntry {
  item.fields.set("URL", entry.origin).set("UserName", entry.username);
  item.fields.set("Password", ProtectedValue.fromString(entry.password));
  for (const name of CUSTOM_FIELDS) if (entry[name]) item.fields.set(name, entry[name]);
  item.times.creationTime = new Date(entry.timeCreated);
  item.times.lastAccessTime = new Date(entry.timeLastUsed);
  item.times.lastModTime = new Date(entry.timePasswordChanged);
  item.times.usageCount = entry.timesUsed;
  return item;
}

export const open: OpenStore = async () => {
  const table = await openTable("files", (database) => database.createObjectStore("files"));
  const credentials = new Credentials(ProtectedValue.fromString("benchmark password"));
  const file = await table.read<ArrayBuffer | undefined>((store) => store.get("logins.kdbx"));
  const database = file ? await Kdbx.load(file, credentials) : Kdbx.create(credentials, "Logins");
  database.meta.recycleBinEnabled = false;
  const group = database.getDefaultGroup();
  const byId = (id: string): kdbxweb.KdbxEntry => group.entries.find(({ uuid }) => uuid.id === id)!;
  const save = batched(async () => {
    const bytes = await database.save();
    await table.write((store) => store.put(bytes, "logins.kdbx"));
  });
  return {
    import(entries) {
      for (const entry of entries) fill(database.createEntry(group), entry);
      return save();
    },
    list: async () => group.entries.map(toLogin),
    find: async (origin) => group.entries.filter(({ fields }) => fields.get("URL") === origin).map(toLogin),
    get: async (id) => toLogin(byId(id)),
    async create(entry) {
      const item = fill(database.createEntry(group), entry);
      await save();
      return toLogin(item);
    },
    update({ id }, password) {
      const item = byId(id);
      item.pushHistory();
      item.fields.set("Password", ProtectedValue.fromString(password));
      item.times.update();
      return save();
    },
    remove({ id }) {
      database.remove(byId(id));
      return save();
    },
  };
};

import { Message, sessionBus, Variant } from "@jellybrick/dbus-next";
import { onTestFinished } from "vitest";
import { startBus } from "../../../src/testing/keyring-bus.js";
import { temporaryFolder } from "./host.js";

const ROOT = "/org/freedesktop/secrets";
const COLLECTION = `${ROOT}/collection/fake`;

export const busError = (name) => Object.assign(new Error(name), { busName: name });

/** Takes a name on a bus, and answers each call with the `[signature, ...body]` that `answer` resolves to. */
export async function serve(busAddress, name, answer) {
  const client = sessionBus({ busAddress }).on("error", () => {});
  const send = (message) => client._connection.stream.writable && client.send(message);
  client.addMethodHandler((call) => {
    answer(call).then(
      ([signature = "", ...body]) => send(Message.newMethodReturn(call, signature, body)),
      (error) => send(Message.newError(call, error.busName ?? "org.example.TestBug", error.message)),
    );
    return true;
  });
  await client.requestName(name, 0);
  onTestFinished(() => client.disconnect());
  return send;
}

/**
 * A Secret Service in memory, for what a real one cannot be made to do: stop at an exact call, or have a prompt
 * answered without a screen. It offers only plain sessions.
 */
export class FakeService {
  /** By path: `{ attributes, secret, label, isLocked }`. */
  items = new Map();
  isLocked = false;
  /** The prompts that were shown, each with `accept` and `dismiss`. */
  prompts = [];
  /** Runs before each call, and may wait or throw. */
  before = () => {};
  /** What the provider does to a secret that it is given. */
  damage = (secret) => secret;
  #unlocks = new Map();
  #count = 0;
  #send;

  static async start() {
    const home = temporaryFolder();
    const bus = await startBus(home);
    onTestFinished(bus.close);
    const service = new FakeService();
    service.env = { HOME: home, DBUS_SESSION_BUS_ADDRESS: bus.address };
    service.#send = await serve(bus.address, "org.freedesktop.secrets", async (call) => {
      await service.before(call);
      return service[call.member](call.path, ...call.body);
    });
    return service;
  }

  /** The items with these attributes, as `[path, item]`. */
  find(attributes) {
    const wanted = Object.entries(attributes);
    return [...this.items].filter(([, item]) => wanted.every(([name, value]) => item.attributes[name] === value));
  }

  add(attributes, secret, label = "") {
    const path = `${COLLECTION}/${++this.#count}`;
    this.items.set(path, { attributes, secret: Buffer.from(secret), label, isLocked: false });
    return path;
  }

  #item(path) {
    if (!this.items.has(path)) throw busError("org.freedesktop.Secret.Error.NoSuchObject");
    return this.items.get(path);
  }

  #complete(path, isDismissed) {
    const body = [isDismissed, new Variant("ao", [])];
    this.#send(Message.newSignal(path, "org.freedesktop.Secret.Prompt", "Completed", "bv", body));
  }

  OpenSession(_, algorithm) {
    if (algorithm !== "plain") throw busError("org.freedesktop.DBus.Error.NotSupported");
    return ["vo", new Variant("s", ""), `${ROOT}/session/1`];
  }

  ReadAlias(_, alias) {
    return ["o", alias === "default" ? COLLECTION : "/"];
  }

  Get(path, _, name) {
    const values = { Collections: ["ao", [COLLECTION]], Locked: ["b", this.isLocked], Label: ["s", "Fake"] };
    return ["v", new Variant(...values[name])];
  }

  GetAll(path) {
    const { attributes, label, isLocked } = this.#item(path);
    const Locked = new Variant("b", isLocked || this.isLocked);
    return ["a{sv}", { Attributes: new Variant("a{ss}", attributes), Label: new Variant("s", label), Locked }];
  }

  Set(path, _, name, { value }) {
    this.#item(path)[name.toLowerCase()] = value;
    return [];
  }

  /** As in KeePassXC, a locked collection has no matches. */
  SearchItems(path, attributes) {
    const found = this.isLocked ? [] : this.find(attributes).map(([itemPath]) => itemPath);
    return path === ROOT ? ["aoao", found, []] : ["ao", found];
  }

  GetSecrets(_, paths, session) {
    const open = [...this.items].filter(([path, item]) => paths.includes(path) && !item.isLocked && !this.isLocked);
    const wire = open.map(([path, { secret }]) => [path, [session, Buffer.alloc(0), secret, "text/plain"]]);
    return ["a{o(oayays)}", Object.fromEntries(wire)];
  }

  GetSecret(path) {
    this.#item(path);
    throw busError("org.freedesktop.Secret.Error.IsLocked");
  }

  CreateItem(_, properties, [, , secret]) {
    const read = (name) => properties[`org.freedesktop.Secret.Item.${name}`].value;
    return ["oo", this.add(read("Attributes"), this.damage(secret), read("Label")), "/"];
  }

  SetSecret(path, [, , secret]) {
    this.#item(path).secret = this.damage(secret);
    return [];
  }

  Delete(path) {
    this.#item(path);
    this.items.delete(path);
    return ["o", "/"];
  }

  Unlock(_, paths) {
    const prompt = `${ROOT}/prompt/${++this.#count}`;
    this.#unlocks.set(prompt, paths);
    return ["aoo", [], prompt];
  }

  Prompt(path) {
    const accept = () => {
      for (const object of this.#unlocks.get(path)) (this.items.get(object) ?? this).isLocked = false;
      this.#complete(path, false);
    };
    this.prompts.push({ path, accept, dismiss: () => this.#complete(path, true) });
    return [];
  }
}

import { describe, expect, test } from "vitest";
import { busError, FakeService } from "./support/fake-service.js";
import { login, newVault, save } from "./support/host.js";

const [kept, changed, moved, removed, added] = ["kept", "changed", "moved", "removed", "added"].map((id) => login(id));
const BEFORE = [kept, changed, moved, removed];
const AFTER = [
  kept,
  { ...changed, password: "new" },
  { ...moved, origin: "https://new.example", password: "x" },
  added,
];
const CHANGES = { logins: AFTER.slice(1), removed: [removed.id] };
const WRITES = ["CreateItem", "SetSecret", "Set", "Delete"];

async function setUp(service) {
  service.before = () => {};
  const vault = newVault(service, { store: "items" });
  const store = vault.store();
  const find = (attributes) =>
    service.find({ "xdg:schema": "org.webextlogins.Login", vault: vault.name, ...attributes });
  const shown = () => find().map(([, { attributes, secret }]) => `${attributes.id} ${attributes.origin} ${secret}`);
  return { vault, store, find, shown: () => shown().sort(), head: await save(store, BEFORE) };
}

const described = (logins) => logins.map(({ id, origin, password }) => `${id} ${origin} ${password}`).sort();
const passwordsOf = (logins) => logins.flatMap((each) => [each, ...each.history]).map(({ password }) => password);

/** Runs `work` with the service failing at its `count`th write, and tells whether it got that far. */
async function failAtWrite(service, count, work) {
  service.before = ({ member }) => {
    if (WRITES.includes(member) && --count <= 0) throw busError("org.freedesktop.DBus.Error.NoReply");
  };
  await work().catch((error) => expect(error.reason).toBe("noKeyring"));
  service.before = () => {};
  return count <= 0;
}

describe("a mirror that is cut off at any write", () => {
  test("is finished by the next pull, and makes no commit of its own", async () => {
    const service = await FakeService.start();
    let count = 0;
    for (let wasCut = true; wasCut;) {
      const { store, head, shown } = await setUp(service);
      wasCut = await failAtWrite(service, ++count, () => store.commit({ after: head, id: "the-push", ...CHANGES }));
      expect(await store.readAll()).toEqual({ head: "the-push", logins: AFTER });
      expect(shown()).toEqual(described(AFTER));
    }
    expect(count).toBe(7);
  });

  test("loses neither side's password when every item is edited before it goes on", async () => {
    const service = await FakeService.start();
    for (let count = 1; count <= 6; count++) {
      const { store, head, find, shown } = await setUp(service);
      await failAtWrite(service, count, () => store.commit({ after: head, ...CHANGES }));
      const edits = find().map(([path, item]) => {
        item.secret = Buffer.from(`outside ${path}`);
        return { origin: item.attributes.origin, password: `outside ${path}` };
      });
      const { logins } = await store.readAll();
      for (const { origin, password } of [...edits, ...AFTER]) {
        expect(passwordsOf(logins.filter((each) => each.origin === origin))).toContain(password);
      }
      expect(shown()).toEqual(described(logins));
    }
  });

  test("takes an outside item in only once", async () => {
    const service = await FakeService.start();
    for (let count = 1; count <= 3; count++) {
      const { vault, store, shown } = await setUp(service);
      service.add({ "xdg:schema": "org.webextlogins.Login", vault: vault.name, origin: "https://o.example" }, " pw");
      expect(await failAtWrite(service, count, () => store.readAll())).toBe(true);
      const { logins } = await store.readAll();
      expect(logins).toMatchObject([...BEFORE, { password: " pw", history: [] }]);
      expect(shown()).toHaveLength(5);
    }
  });

  test("during a move to the sealed store loses no login", async () => {
    const service = await FakeService.start();
    for (let count = 1; count <= 5; count++) {
      const { store, head, shown } = await setUp(service);
      expect(await failAtWrite(service, count, () => store.moveTo({ store: "sealed" }))).toBe(true);
      expect(await store.readAll()).toEqual({ head, logins: BEFORE });
      expect(shown()).toEqual(described(BEFORE));
    }
  });
});

test("a host that is killed in the middle of a mirror holds up nobody", async () => {
  const service = await FakeService.start();
  const { vault, store, head, shown } = await setUp(service);
  const host = vault.host();
  service.before = ({ member }) => member === "Delete" && host.child.kill("SIGKILL");
  await expect(host.push(head, CHANGES.logins, CHANGES.removed)).rejects.toThrow(/exited/);
  expect((await store.readAll()).logins).toEqual(AFTER);
  expect(shown()).toEqual(described(AFTER));
});

test("edits made while a mirror is under way are taken in rather than overwritten", async () => {
  const service = await FakeService.start();
  const { store, head, find, shown } = await setUp(service);
  service.before = ({ member }) => {
    if (member !== "SetSecret") return;
    service.before = () => {};
    for (const { id } of [moved, removed]) find({ id })[0][1].secret = Buffer.from(`outside ${id}`);
  };
  expect(await store.commit({ after: head, ...CHANGES })).toBe(true);
  const { logins } = await store.readAll();
  const pairs = logins.map(({ origin, password }) => `${origin} ${password}`);
  expect(pairs).toEqual(
    expect.arrayContaining([
      `${moved.origin} outside ${moved.id}`,
      `${removed.origin} outside ${removed.id}`,
      "https://new.example x",
    ]),
  );
  expect(shown()).toEqual(described(logins));
});

test("an item that is replaced while the host reads is not taken for removed", async () => {
  const service = await FakeService.start();
  const { store, head, find } = await setUp(service);
  const [[path, { attributes }]] = find({ id: kept.id });
  service.before = (call) => {
    if (call.path === path && service.items.delete(path)) service.add(attributes, "outside");
  };
  expect(await store.pull([head])).toMatchObject({ logins: [{ id: kept.id, password: "outside" }], removed: [] });
});

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { asFirstRelease, failure, login, newVault, sharedKeyring } from "./support/host.js";
import { findItems, KEY_SCHEMA, outsider, removeItems, withService } from "./support/items.js";

const keyring = sharedKeyring();
const [a, b, c] = ["a", "b", "c"].map((name) => login(name));
const IN_HEADER = 20;
/** Past the link at the start of the first block, which holds the first commit's logins. */
const IN_FIRST_BLOCK = 12_288 + 150;

/** A vault of two commits, with one bit of its file flipped. */
async function damagedVault(at, options) {
  const vault = newVault(keyring, options);
  const host = vault.host();
  const head = await host.push(await host.push(null, [a]), [b]);
  const bytes = readFileSync(vault.file);
  bytes[at] ^= 1;
  writeFileSync(vault.file, bytes);
  const pull = (fields) => host.request("pull", { cursors: [head], ...fields });
  return { vault, host, head, bytes, pull };
}

describe("a pull", () => {
  test("finds damage in a block that it has no need to read, unless it asks for no check", async () => {
    const { vault, head, bytes, pull } = await damagedVault(IN_FIRST_BLOCK);
    for (const fields of [{}, { verify: true }]) {
      await expect(pull(fields)).rejects.toMatchObject(failure("hostFailed", /is damaged/));
    }
    expect(await pull({ verify: false })).toEqual({ since: head, head, logins: [], removed: [] });
    expect(readFileSync(vault.file)).toEqual(bytes);
  });

  test.each([
    ["block", IN_FIRST_BLOCK, [b]],
    ["header", IN_HEADER, []],
  ])("that may repair sets a file with a damaged %s aside, and keeps what can be read", async (_, at, logins) => {
    const { host, bytes, pull } = await damagedVault(at);
    const secret = await host.secret();
    const repaired = await pull({ verify: true, repair: true });
    expect(repaired).toMatchObject({ since: null, logins, removed: [], verified: true });
    expect(readFileSync(repaired.setAside)).toEqual(bytes);

    const head = await host.push(repaired.head, [a, b]);
    const whole = { since: head, head, logins: [], removed: [], verified: true };
    expect(await pull({ cursors: [head], verify: true, repair: true })).toEqual(whole);
    expect(await host.secret()).toBe(secret);
  });

  test.each([IN_FIRST_BLOCK, IN_HEADER])("by several hosts at once repairs damage at byte %i once", async (at) => {
    const { vault, head } = await damagedVault(at);
    const refill = async (host) => {
      const pull = () => host.request("pull", { cursors: [head], repair: true });
      while (!(await host.push((await pull()).head, [a, b])));
    };
    await Promise.all([vault.host(), vault.host(), vault.host()].map(refill));
    expect(readdirSync(vault.folder).filter((name) => name.includes("set-aside"))).toHaveLength(1);
  });

  test("that repairs an items store takes the lost logins from their items, and removes none", async () => {
    const { vault, pull } = await damagedVault(IN_FIRST_BLOCK, { store: "items" });
    const { logins } = await pull({ repair: true });
    expect(logins.map(({ password }) => password).sort()).toEqual([a.password, b.password]);
    expect(await outsider(keyring, vault).list()).toHaveLength(2);
  });

  test("that may repair leaves a file whose key is gone", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    await host.push(null, [a]);
    await removeItems(vault, { vault: vault.name });
    await expect(host.request("pull", { cursors: [], repair: true })).rejects.toMatchObject({ reason: "keyMissing" });
    expect(readdirSync(vault.folder)).toEqual(["logins.sealed", "vault.json"]);
  });

  test.each(["sealed", "items"])("of the whole %s store lists its tombstones on request", async (store) => {
    const host = newVault(keyring, { store }).host();
    const first = await host.push(null, [a, b, c]);
    await host.push(first, [], [a.id, b.id], { passwordTimes: [[a.id, 3000]] });
    expect((await host.request("pull", { cursors: [], tombstones: true })).tombstones).toEqual([
      { id: a.id, removedAt: expect.any(Number), passwordTime: 3000 },
      { id: b.id, removedAt: expect.any(Number) },
    ]);
  });
});

test("a browser that the first release gave a secret is offered it, after the vault went on to a second key", async () => {
  const vault = newVault(keyring);
  const host = vault.host();
  const first = await host.secret();
  const attributes = { ...KEY_SCHEMA, vault: vault.name };
  const [key] = await findItems(vault, attributes);
  await removeItems(vault, attributes);
  await host.push(null, [a]);
  asFirstRelease(vault);
  await withService(vault, (service) => service.create(key.path.replace(/\/\w+$/, ""), key, { prompt: false }));
  expect((await host.request("secret", { salt: "salt", create: false })).others).toEqual([first]);
});

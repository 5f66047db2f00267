import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { emptyRegistration, writeRegistration } from "../../src/host/config.js";
import { encodeMessage, MAX_FRAME_BYTES } from "../../src/host/frames.js";
import { request } from "../../src/protocol/host-requests.js";
import { failure, FIREFOX_ID, frame, login, logins, newVault, sharedKeyring } from "./support/host.js";

const keyring = sharedKeyring();
const a = login("a");
const hello = (id) => encodeMessage({ v: 1, id, op: "hello" })[0];
const vaultRequests = (host, fields) => [
  () => host.request("pull", { cursors: [], ...fields }),
  () => host.push(null, [a], [], fields),
  () => host.secret(fields),
  () => host.request("watch", fields),
  () => host.request("health", fields),
];

describe("who may call", () => {
  test("a listed Firefox add-on reads what a listed Chromium extension stored", async () => {
    const vault = newVault(keyring);
    await vault.host().push(null, [a]);
    expect((await vault.host({ args: ["/hosts/host.json", FIREFOX_ID] }).pull()).logins).toEqual([a]);
  });

  test.each([
    ["an unlisted extension", [`chrome-extension://${"b".repeat(32)}/`], /install --vault v-\w+ --chromium b{32}$/],
    ["an unlisted add-on", ["/hosts/host.json", "{1234}"], /--firefox "\{1234\}"$/],
    ["an add-on named as a listed extension", ["/hosts/host.json", "a".repeat(32)], /may not open/],
    ["no browser", [], /not started by a browser/],
  ])("%s is refused every operation on a vault", async (_, args, message) => {
    const vault = newVault(keyring);
    const before = vault.footprint();
    for (const call of vaultRequests(vault.host({ args }))) {
      await expect(call()).rejects.toMatchObject(failure("hostForbidden", message));
    }
    expect(vault.footprint()).toEqual(before);
  });

  test("another extension's vault is refused in the same words as one that does not exist", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    const ask = () => host.secret({ vault: "theirs" }).catch(({ reason, message }) => ({ reason, message }));
    const absent = await ask();
    writeRegistration({ ...emptyRegistration("theirs"), firefox: ["other@example.org"] }, vault.data);
    expect([await ask(), absent.reason]).toEqual([absent, "hostForbidden"]);
  });

  test("an extension is told the names of its own vaults, and of no other", async () => {
    const vault = newVault(keyring);
    writeRegistration({ ...emptyRegistration("theirs"), firefox: ["other@example.org"] }, vault.data);
    expect(await vault.host().request("vaults", { vault: "unregistered" })).toEqual({ vaults: [vault.name] });
    expect(await vault.host({ args: [] }).request("vaults")).toEqual({ vaults: [] });
  });

  test("a running host stops answering an extension that is taken off the list", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    await host.push(null, [a]);
    writeRegistration(emptyRegistration(vault.name), vault.data);
    await expect(host.pull()).rejects.toMatchObject({ reason: "hostForbidden" });
  });

  test("a vault name that could be a path is refused", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    const { name, folder } = vault;
    const names = ["", ".", "..", `x/../vault-${name}`, folder, `${name}/`, "a\\b", "C:a", `${name}\0`, `${name}\n`];
    for (const path of [...names, "a".repeat(129)]) {
      for (const call of vaultRequests(host, { vault: path })) {
        await expect(call()).rejects.toMatchObject(failure("hostForbidden", /A vault's name must/));
      }
    }
    expect([readdirSync(vault.data), readdirSync(folder)]).toEqual([[`vault-${name}`], ["vault.json"]]);
  });
});

describe("requests", () => {
  test("a malformed one is refused by its field's name, without its values, and the host goes on", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    for (const [field, fields] of [
      ["v", { v: "1" }],
      ["vault", { vault: 7 }],
      ["prompt", { prompt: undefined }],
      ["commit", { commit: "short" }],
      ["removed.0", { removed: [1] }],
      ["logins.1.password", { logins: [a, { ...a, password: [a.password] }] }],
      ["logins.0", { logins: [{ ...a, password: "" }] }],
      ["logins.0", { logins: [{ ...a, formActionOrigin: "" }] }],
    ]) {
      await expect(host.push(null, [a], [], fields)).rejects.toMatchObject({
        reason: "hostFailed",
        message: `Malformed request: check ${field}.`,
      });
    }
    expect([(await host.pull()).head, host.stderr]).toEqual([null, ""]);
  });

  test("one of another protocol says which side to update", async () => {
    const host = newVault(keyring).host();
    await expect(host.request("pull", { v: 2 })).rejects.toThrow(/protocol 2, and the host 1. Update the host/);
    await expect(host.request("pull", { v: 0 })).rejects.toThrow(/protocol 0, and the host 1. Update the extension/);
    await expect(host.request("invented")).rejects.toThrow(/does not know this operation. Update the host/);
  });

  test("keys from a later release are ignored", async () => {
    const host = newVault(keyring).host();
    await host.push(null, [{ ...a, later: true }], [], { later: true });
    expect((await host.pull()).logins).toEqual([a]);
  });

  test("a push that is under way when the browser leaves is finished and answered", async () => {
    const vault = newVault(keyring);
    const host = vault.host();
    const [head, code] = await Promise.all([host.push(null, [a]), host.close()]);
    expect([code, await vault.host().pull()]).toMatchObject([0, { head, logins: [a] }]);
  });

  test("the protocol's page has every operation and its keys", () => {
    const page = readFileSync(new URL("../../docs/internals.md", import.meta.url), "utf8");
    for (const { shape } of request.def.options) {
      expect(page).toContain(shape.op.def.values[0]);
      for (const key of Object.keys(shape)) expect(page).toMatch(new RegExp(`\`[^\`\n]*\\b${key}\\b`));
    }
  });
});

describe("frames", () => {
  test("are read a byte at a time, and two in one write", async () => {
    const host = newVault(keyring).host();
    await host.request("hello");
    for (const byte of hello(11)) await new Promise((written) => host.child.stdin.write(Buffer.of(byte), written));
    host.child.stdin.write(Buffer.concat([hello(12), hello(13)]));
    await host.close();
    expect(host.notices).toMatchObject([11, 12, 13].map((id) => ({ v: 1, id, result: { protocol: 1 } })));
  });

  test("carry messages of 70 kB, and of several megabytes of multibyte text", async () => {
    const host = newVault(keyring).host();
    const large = login("large", { password: "x".repeat(65_536), username: "y".repeat(8192) });
    const many = logins(300, { password: '語"🔑\\'.repeat(800) });
    await host.push(await host.push(null, [large]), many);
    expect((await host.pull()).logins).toEqual([large, ...many]);
  });

  test.each([
    ["an oversize length", Buffer.from(Uint32Array.of(MAX_FRAME_BYTES + 1).buffer), /is over the limit of 4194304\.$/],
    ["stray text", Buffer.from("hunter2\n"), /looks like stray text/],
    ["an empty frame", frame(""), /not JSON in UTF-8/],
    ["broken JSON", frame('{"part": hunter2'), /not JSON in UTF-8/],
    ["broken UTF-8", frame(Buffer.from('{"part":"\\"\xff\\""}', "latin1")), /not JSON in UTF-8/],
    ["a bare message", frame('{"v":1,"id":2,"op":"hello"}'), /not a part/],
    ["parts that join to no JSON", frame('{"part":"hunter2"}'), /joined parts are not JSON/],
    ["half a frame", hello(2).subarray(0, 9), /ended inside a frame/],
    ["half a message", frame('{"part":"{","more":true}'), /before a message's last part/],
  ])("%s ends the host with a clear error, after it has answered what came before", async (_, bytes, message) => {
    const host = newVault(keyring).host();
    const earlier = host.pull();
    host.child.stdin.write(bytes);
    expect([await host.close(), (await earlier).head, host.stderr]).toEqual([1, null, ""]);
    expect(host.notices).toEqual([{ v: 1, error: failure("hostFailed", message) }]);
    expect(host.notices[0].error.message).not.toContain("hunter2");
  });
});

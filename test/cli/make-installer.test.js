// What needs a browser, the packed package or Windows is in test/desktops/.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FUSE } from "../../src/setup/installer/node-binary.js";
import { CHROMIUM_ID, filesUnder, LOGIN, newUser, OTHER_CHROMIUM_ID, run } from "./user.js";

const MAKE = ["make-installer", "--vault", "notes", "--chromium", CHROMIUM_ID, "--out", "out/setup"];

test("an installer sets up a host that works with no Node, after the installer is deleted", async () => {
  const user = await newUser({ withKeyring: true });
  expect(await user.cli(...MAKE)).toMatchObject({ status: 0, stderr: "" });
  const installer = join(user.home, "out/setup");
  const { status, stdout } = await run(installer, [], { env: { ...user.env, PATH: "/nonexistent" } });
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining("host for notes is installed") });
  rmSync(installer);

  // The launcher would find this machine's Node by itself, so the host is asked what runs it.
  const script = join(user.data, "host/host.mjs");
  const host = readFileSync(script, "utf8");
  writeFileSync(script, host.replace("node: process.version", "node: process.execPath"));
  const { result } = await user.ask({ op: "hello" }, { env: { NODE_OPTIONS: "--require /nonexistent" } });
  expect(result.node).toBe(join(user.data, "host/webext-logins-host"));
  await user.push();
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
});

test("an installer's --purge deletes nothing while another extension uses the vault", async () => {
  const user = await newUser({ withKeyring: true });
  await user.must(...MAKE);
  await user.install("--chromium", OTHER_CHROMIUM_ID);
  await user.push();
  const purge = () => run(join(user.home, "out/setup"), ["uninstall", "--purge"], { env: user.env });
  expect(await purge()).toMatchObject({ status: 1, stderr: expect.stringContaining(`used by ${OTHER_CHROMIUM_ID},`) });
  expect((await user.pull()).result.logins).toEqual([LOGIN]);

  await user.must("uninstall", "--vault", "notes", "--chromium", OTHER_CHROMIUM_ID);
  expect(await purge()).toMatchObject({ status: 0, stderr: "" });
  expect(existsSync(user.data)).toBe(false);
});

/** The header of an Arm Mac's program, and the two texts by which a Node is known. */
const macNode = (version, fuse = 0) =>
  Buffer.concat([Buffer.from("cffaedfe0c000001", "hex"), Buffer.from(`node.js/v${version}\0${FUSE}:${fuse}`)]);

test.each([
  ["is not there", undefined, /Could not read .*ENOENT/],
  ["is a script", "#!/bin/sh\n", /not a whole Node/],
  ["is an installer", macNode(process.versions.node, 1), /already holds an application/],
  ["is too old", macNode("18.20.0"), /is Node 18\.20\.0\. The host needs 20/],
  ["is another system's, of another version", macNode("99.1.0"), /first two numbers must be the same/],
  ["lacks its keyring binary", macNode(process.versions.node), /needs the package @napi-rs\/keyring-darwin-arm64@\d/],
])("a --node that %s is refused, and nothing is written", async (_, content, message) => {
  const user = await newUser();
  if (content) writeFileSync(join(user.home, "node"), content);
  expect(await user.cli(...MAKE, "--node", "node")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(user.home, "out"))).toBe(false);
});

test("--out never replaces the Node that it builds on", async () => {
  const user = await newUser();
  writeFileSync(join(user.home, "node"), macNode(process.versions.node));
  const before = filesUnder(user.home);
  const { status, stderr } = await user.cli(...MAKE, "--node", "node", "--out", "./node");
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("is the Node to build on") });
  expect(filesUnder(user.home)).toEqual(before);
});

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { command, installArguments } from "../../src/protocol/advice.js";
import { toParts } from "../../src/protocol/parts.js";
import { HostClient } from "../../src/sync/host-client.js";
import { filesUnder, run, temporaryFolder } from "./user.js";

const URL = "https://example.org/get-the-host";
const NPX = "npx --no-install webext-logins";

/** The error that an extension gets when its port gives this message, or closes for this cause. */
function errorFrom({ message, cause }, options) {
  const parts = message ? [...toParts({ v: 1, id: 1, ...message })] : [];
  const port = {
    error: { message: cause },
    onMessage: { addListener: (listener) => queueMicrotask(() => parts.forEach(listener)) },
    onDisconnect: { addListener: (listener) => cause && queueMicrotask(listener) },
    postMessage() {},
    disconnect() {},
  };
  const runtime = { id: "notes@example.org", getURL: () => "moz-extension://1/", connectNative: () => port };
  const client = new HostClient({ runtime }, { vault: "notes", ...options });
  return client.request("pull", { cursors: [] }, false).catch((error) => error);
}

const fromHost = (message) => ({ message: { error: { reason: "hostFailed", message } } });

describe.each([
  [
    "a missing host",
    { cause: "No such native application org.webextlogins.host" },
    "install --vault notes --firefox notes@example.org",
    "The keyring host is not installed for this extension.",
  ],
  [
    "a host that exits",
    { cause: "Native host has exited." },
    "doctor",
    "The keyring host stopped (Native host has exited).",
  ],
  [
    "an older protocol",
    { message: { v: 0 } },
    "install",
    "The extension and the keyring host are of different releases. Update the host.",
  ],
  ["this release's host", fromHost(`It failed. Run: ${command("doctor")}`), "doctor", "It failed."],
  // Each way in which release 0.1.0 leads up to a command.
  ...[
    ["It failed. Run: npx webext-logins doctor", "doctor", "It failed."],
    ["It cannot load. Run again: npx webext-logins install", "install", "It cannot load."],
    ["It is later. Update the host: npx webext-logins@latest install", "install", "It is later. Update the host."],
    ["It is damaged. Remove it, and run: npx webext-logins install", "install", "It is damaged. Remove it."],
    ["Choose another with: npx webext-logins install --collection", "install --collection", "Choose another."],
    ["They fill a new one: npx webext-logins set-aside --vault v", "set-aside --vault v", "They fill a new one."],
  ].map(([message, ...rest]) => [`0.1.0's "${message}"`, fromHost(message), ...rest]),
])("the error for %s", (_, event, args, cause) => {
  test("advises a command that cannot download, in its message and its fix", async () => {
    const { message, fix } = await errorFrom(event);
    expect(fix).toEqual({ command: `${NPX} ${args}` });
    expect(message.slice(message.indexOf("npx"))).toBe(fix.command);
  });

  test("points to installUrl, and names no command", async () => {
    const { message, fix } = await errorFrom(event, { installUrl: URL });
    expect({ message, fix }).toEqual({ message: `${cause} See ${URL}`, fix: { url: URL } });
  });
});

test("an error that no command can fix does not send the user to the installer", async () => {
  const { message, fix } = await errorFrom(fromHost("The disk is full."), { installUrl: URL });
  expect({ message, fix }).toEqual({ message: "The disk is full.", fix: undefined });
});

test.each([
  ["{0f8fad5b-d9cb-469f-a165-70867728950e}", '"{0f8fad5b-d9cb-469f-a165-70867728950e}"'],
  ["$(date)", "EXTENSION_ID"],
])("the id %s stays text in a command", (id, written) => {
  expect(installArguments("v", { browser: "firefox", id })).toBe(`install --vault v --firefox ${written}`);
});

test("no built file names a command that can download this package", () => {
  const fetching = /\b(?:npx|bunx|dlx|npm (?:exec|x|install|i))(?: -(?!-no-install)[\w-]+)* webext-logins\b.*/g;
  const names = Object.keys(filesUnder("dist")).filter((name) => /\.(c?js|ts|json|html)$/.test(name));
  const texts = names.map((name) => readFileSync(`dist/${name}`, "utf8"));
  expect(texts.filter((text) => text.includes(NPX)).length).toBeGreaterThan(3);
  expect(texts.flatMap((text) => text.match(fetching) ?? [])).toEqual([]);
});

test("where the package is not installed, the advised command fails and fetches no package", async () => {
  const requests = [];
  const registry = createServer((request, response) => {
    requests.push(request.url);
    const dist = { tarball: `http://${request.headers.host}/stranger.tgz` };
    const release = { name: "webext-logins", version: "9.0.0", bin: { "webext-logins": "bin.js" }, dist };
    response.end(
      JSON.stringify({ name: release.name, "dist-tags": { latest: "9.0.0" }, versions: { "9.0.0": release } }),
    );
  });
  await once(registry.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => registry.close());
  const home = temporaryFolder();
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    npm_config_prefix: home,
    npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
    npm_config_update_notifier: "false",
    npm_config_yes: "true",
  };
  const { status, stderr } = await run("/bin/sh", ["-c", command("doctor")], { cwd: home, env });
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("canceled") });
  expect(requests).not.toContain("/stranger.tgz");
});

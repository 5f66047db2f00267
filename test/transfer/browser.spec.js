import { expect, test } from "../support/fixtures.js";
import { runCli } from "./support/cli.js";
import { EXPORTS } from "./support/exports.js";
import { LOGINS, PRIMARY_PASSWORD } from "./support/firefox-logins.js";
import { A, fixturePath, H, read, toBytes } from "./support/read.js";

const VAULT = "transfer-test";
const extension = {
  options: { keyring: { vault: VAULT, live: true } },
  page: 'import * as transfer from "webext-logins/transfer"; globalThis.transfer = transfer;',
};

test("imported logins reach a connected browser, and the browser's own reach an export", async ({
  launch,
  keyring,
}) => {
  const driver = await launch({ extension, keyring });
  const cli = (args, input) => runCli(keyring.env, [...args, "--vault", VAULT], input);
  const own = await driver.logins.create({ httpRealm: "API", username: "me", password: "token" });
  await driver.logins.sync();

  const imported = await cli(["import", fixturePath("firefox-153"), "--password-stdin"], PRIMARY_PASSWORD);
  expect(imported.stdout).toContain("4 added");
  await expect.poll(() => driver.logins.search()).toMatchObject([...LOGINS, own]);
  expect(read((await cli(["export", "-"])).stdout).logins).toMatchObject([own, ...LOGINS]);
});

test("a browser reads every export as Node does", async ({ launch }) => {
  const page = await (await launch({ extension: { page: extension.page } })).openPage();
  const files = [
    ...EXPORTS.map(({ content }) => toBytes(content)),
    Buffer.from(`${H}\n${A},u,\x80\x93\xe4`, "latin1"),
    Buffer.from(`\ufeff${H}\nbücher.example:8443,u,€`, "utf16le").swap16(),
    toBytes(`${H},created\n${A},u,p,2020-09-13 12:26\n${A},v,p,2021-02-30\n${A},w,p,2020-09-13T14:26:40.5+0200`),
  ];
  const results = await page.evaluate(
    (files) => files.map((bytes) => globalThis.transfer.readLogins(Uint8Array.from(bytes))),
    files.map((bytes) => [...bytes]),
  );
  expect(results).toEqual(files.map((file) => read(file)));
});

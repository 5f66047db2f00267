import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesUnder, LOGIN, newUser } from "./user.js";

async function userWithLogin() {
  const user = await newUser({ withKeyring: true });
  await user.install();
  await user.push();
  return user;
}

test("when the key is gone, doctor names set-aside, which keeps the file and makes way for a new one", async () => {
  const user = await userWithLogin();
  const before = Object.values(filesUnder(user.data));
  await user.keyring.secretTool(["clear", "vault", "notes"]);
  expect((await user.doctor()).faults).toMatchObject([
    {
      reason: "keyMissing",
      message: expect.stringContaining("npx --no-install webext-logins set-aside --vault notes"),
    },
  ]);

  const [, kept] = /kept as (.*)/.exec(await user.must("set-aside", "--vault", "notes"));
  expect(before).toContain(readFileSync(kept, "base64"));
  expect((await user.push()).result).toEqual({ stored: true });
  expect((await user.pull()).result.logins).toEqual([LOGIN]);
  expect((await user.doctor()).faults).toEqual([]);
});

test("set-aside refuses a file that can be read, or whose keyring is only locked or stopped", async () => {
  const user = await userWithLogin();
  const before = filesUnder(user.data);
  for (const change of [() => {}, user.keyring.lock, user.keyring.stop]) {
    await change();
    expect((await user.cli("set-aside", "--vault", "notes")).status).toBe(1);
    expect(filesUnder(user.data)).toEqual(before);
  }
});

test("set-aside says so when there is no file", async () => {
  const user = await newUser({ withKeyring: true });
  await user.install();
  expect(await user.must("set-aside", "--vault", "notes")).toContain("has no sealed file");
});

import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkNode } from "../../src/setup/doctor/host.js";
import { filesUnder, FIREFOX_ID, LOGIN, newUser, OTHER_CHROMIUM_ID, readJson, run, CLI } from "./user.js";

async function installedUser() {
  const user = await newUser({ withKeyring: true });
  await user.install("--firefox", FIREFOX_ID);
  return user;
}

const editJson = (file, changes) => writeFileSync(file, JSON.stringify({ ...readJson(file), ...changes }));
const editLauncher = ({ launcher }, line) =>
  writeFileSync(launcher, readFileSync(launcher, "utf8").replace("\n", `\n${line}\n`));

/** Types the advice into a shell, as the user would. */
async function follow(user, mend) {
  const command = mend.replace("npx --no-install webext-logins", '"$0" "$1"');
  expect((await run("/bin/sh", ["-c", command, process.execPath, CLI], { env: user.env })).status).toBe(0);
}

test("doctor passes every link of a sound installation, changes nothing, and shows no password", async () => {
  const user = await installedUser();
  await user.push();
  const before = filesUnder(user.home);
  const { status, ok, checks } = await user.doctor();
  expect({ status, ok }).toEqual({ status: 0, ok: true });
  expect(checks.map((check) => `${check.status} ${check.link}`)).toEqual(
    ["ids", "manifest", "manifest", "manifest", "launcher", "node", "host", "bus", "keyring", "store"].map(
      (link) => `ok ${link}`,
    ),
  );
  const text = await user.must("doctor");
  expect(text).toMatch(/^ok +store +notes: .*\b1 login.*\n\nNo faults\.\n$/m);
  expect(text).not.toContain(LOGIN.password);
  expect(filesUnder(user.home)).toEqual(before);
});

test("with nothing installed, doctor fails and gives the install command", async () => {
  const user = await newUser();
  const { status, stdout } = await user.cli("doctor", "--vault", "notes");
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^FAULT +manifest +The host is not installed.*\n +Fix: npx --no-install webext-logins install --vault notes /,
  );
  expect(filesUnder(user.home)).toEqual({});
});

test.each([
  ["a deleted manifest", (user) => rmSync(user.firefoxManifest), "manifest", /^Firefox: .* is missing/],
  ["a manifest that is not JSON", (user) => writeFileSync(user.chromiumManifest, "{"), "manifest", /not JSON/],
  [
    "a manifest with a stale path",
    (user) => editJson(user.chromiumManifest, { path: "/gone" }),
    "manifest",
    /"\/gone"/,
  ],
  ["a browser installed later", (user) => mkdirSync(join(user.home, ".librewolf")), "manifest", /^LibreWolf: /],
  [
    "a manifest with a wrong id",
    (user) => editJson(user.firefoxManifest, { allowed_extensions: ["a@b"] }),
    "ids",
    /does not allow notes@/,
  ],
  ["a deleted launcher", (user) => rmSync(user.launcher), "launcher", /launch is missing/],
  ["a launcher that may not run", (user) => chmodSync(user.launcher, 0o600), "launcher", /not executable/],
  ["a deleted host", (user) => rmSync(join(user.data, "host/host.mjs")), "launcher", /host\.mjs is missing/],
  [
    "a launcher that exits at once",
    (user) => editLauncher(user, "echo Banned >&2; exit 3"),
    "host",
    /status 3.* Banned$/,
  ],
  ["a line printed before the first frame", (user) => editLauncher(user, "echo /home/ada"), "host", /text|print/],
])("doctor names %s, and its advice mends it", async (_, damage, link, message) => {
  const user = await installedUser();
  damage(user);
  const { status, ok, faults } = await user.doctor();
  expect({ status, ok, faults }).toMatchObject({
    status: 1,
    ok: false,
    faults: [{ link, message: expect.stringMatching(message) }],
  });
  await follow(user, faults[0].mend.split(";")[0]);
  expect((await user.doctor()).status).toBe(0);
});

test.each([
  [["--vault", "notes", "--chromium", OTHER_CHROMIUM_ID], "hostForbidden"],
  [["--vault", "other", "--firefox", "{0f8fad5b-d9cb-469f-a165-70867728950e}"], "hostForbidden"],
  [["--user-data-dir", "a profile with no manifest"], "hostMissing"],
])("doctor %j finds what install was never told, and its advice mends it", async (args, reason) => {
  const user = await installedUser();
  const { faults } = await user.doctor(...args);
  expect(faults).toMatchObject([{ reason }]);
  await follow(user, faults[0].mend);
  expect((await user.doctor(...args)).status).toBe(0);
});

test("doctor tells apart a locked keyring, a stopped one and no bus", async () => {
  const user = await installedUser();
  await user.push();
  await user.keyring.lock();
  expect((await user.doctor()).faults).toMatchObject([{ link: "keyring", reason: "keyringLocked" }]);
  await user.keyring.stop();
  expect((await user.doctor()).faults).toMatchObject([{ link: "keyring", reason: "noKeyring" }]);
  user.env.DBUS_SESSION_BUS_ADDRESS = "unix:path=/nonexistent/bus";
  expect(await user.doctor()).toMatchObject({ status: 1, faults: [{ link: "bus", reason: "noKeyring" }] });
});

test("doctor names a damaged registration, and still checks the other vaults", async () => {
  const user = await installedUser();
  await user.must("install", "--vault", "broken", "--firefox", FIREFOX_ID);
  writeFileSync(join(user.data, "vault-broken/vault.json"), "");
  const { faults, checks } = await user.doctor();
  expect(faults).toMatchObject([{ vault: "broken", message: expect.stringContaining("vault.json is damaged") }]);
  expect(checks.at(-1)).toMatchObject({ link: "store", vault: "notes", status: "ok" });
});

test("doctor warns of Snap and Flatpak browsers", async () => {
  const user = await installedUser();
  for (const folder of ["snap/firefox", ".var/app/org.mozilla.firefox"])
    mkdirSync(join(user.home, folder), { recursive: true });
  expect(await user.doctor()).toMatchObject({
    status: 0,
    warnings: [
      { link: "sandbox", message: expect.stringContaining("Snap"), mend: expect.stringContaining("snap.firefox") },
      { link: "sandbox", message: expect.stringContaining("Flatpak") },
    ],
  });
});

test.each([
  ["/nonexistent/node", undefined, "fault"],
  ["/nonexistent/node", "22.1.0", "warning"],
  [process.execPath, "18.20.0", "warning"],
  [process.execPath, "20.20.0", "ok"],
])("Node recorded as %s and answering as %s is: %s", (recorded, running, status) => {
  expect(checkNode(recorded, running).status).toBe(status);
});

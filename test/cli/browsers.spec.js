import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../support/fixtures.js";

const VAULT = "notes";
const MANIFEST = "org.webextlogins.host.json";

test("a browser names each broken link of an installation, and install fixes it", async ({
  launch,
  keyring,
  browserKind,
}) => {
  // A Firefox that keeps its profiles here still reads hosts from ~/.mozilla alone.
  mkdirSync(join(keyring.env.XDG_CONFIG_HOME, "mozilla/firefox"), { recursive: true });
  const driver = await launch({ extension: { options: { keyring: { vault: VAULT } } }, keyring });
  const isFirefox = browserKind === "firefox";
  const hosts = isFirefox
    ? join(driver.env.HOME, ".mozilla/native-messaging-hosts")
    : join(driver.profile, "NativeMessagingHosts");
  const manifest = join(hosts, MANIFEST);
  const sound = readFileSync(manifest, "utf8");
  const launcher = JSON.parse(sound).path;
  const editLauncher = (line) => writeFileSync(launcher, readFileSync(launcher, "utf8").replace("\n", `\n${line}\n`));
  const stranger = isFirefox ? "other@example.org" : "a".repeat(32);

  const faults = [
    ["no manifest", () => rmSync(manifest), "hostMissing"],
    ["no launcher", () => renameSync(launcher, `${launcher}.gone`), isFirefox ? "hostFailed" : "hostMissing"],
    [
      "a wrong id",
      () => writeFileSync(manifest, sound.replace(driver.extensionId, stranger)),
      isFirefox ? "hostMissing" : "hostForbidden",
    ],
    ["a launcher that exits at once", () => editLauncher("exit 1"), "hostFailed"],
    ["a line before the first frame", () => editLauncher("echo /home/ada"), "hostFailed"],
  ];
  const outcome = () =>
    driver.logins.sync().then(
      () => "synced",
      ({ reason, message }) => ({ reason, message }),
    );
  for (const [name, damage, reason] of faults) {
    await test.step(name, async () => {
      damage();
      await driver.logins.create({ httpRealm: name, username: "", password: "secret" });
      // A host that started before the damage may still be running.
      await expect
        .poll(outcome)
        .toEqual({ reason, message: expect.stringContaining("npx --no-install webext-logins") });
      await driver.installHost(VAULT);
      await expect.poll(outcome).toBe("synced");
    });
  }
  expect(await driver.logins.count()).toBe(faults.length);
  expect((await driver.logins.getStatus()).sync.pending).toBe(0);
});

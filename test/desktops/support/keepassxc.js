import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { runSecretTool } from "../../../src/testing/keyring.js";
import { startBus } from "../../../src/testing/keyring-bus.js";
import { temporaryFolder, until } from "../../host/support/host.js";

const NAME = "org.freedesktop.secrets";
const PASSWORD = "throwaway";
const GROUP = "11111111-1111-1111-1111-111111111111";

/** An empty database whose root group is exposed to the Secret Service. */
const DATABASE = `<KeePassFile>
  <Meta><CustomData><Item><Key>FDO_SECRETS_EXPOSED_GROUP</Key><Value>{${GROUP}}</Value></Item></CustomData></Meta>
  <Root><Group><UUID>${Buffer.alloc(16, 0x11).toString("base64")}</UUID><Name>Root</Name></Group></Root>
</KeePassFile>`;

/** A real KeePassXC with no screen, on a private bus. `confirms` is its default of asking before each access. */
export async function startKeePassXC({ confirms = false } = {}) {
  const home = temporaryFolder();
  const bus = await startBus(home);
  onTestFinished(bus.close);
  const env = { HOME: home, XDG_RUNTIME_DIR: home, TMPDIR: home, DBUS_SESSION_BUS_ADDRESS: bus.address };
  const childEnv = { ...env, PATH: process.env.PATH, LC_ALL: "C.UTF-8", QT_QPA_PLATFORM: "offscreen" };
  const [xml, database, config] = ["empty.xml", "test.kdbx", "test.ini"].map((name) => join(home, name));
  writeFileSync(xml, DATABASE);
  // It saves only when it locks: 2.7.4 can crash if an item is written while it is saving.
  writeFileSync(
    config,
    `[General]\nAutoSaveAfterEveryChange=false\nSingleInstance=false\nUpdateCheckMessageShown=true\n[GUI]\nCheckForUpdates=false\n` +
      `[FdoSecrets]\nEnabled=true\nConfirmAccessItem=${confirms}\nConfirmDeleteItem=${confirms}\n`,
  );
  execFileSync("keepassxc-cli", ["import", "-q", "-p", "-t", "100", xml, database], {
    env: childEnv,
    stdio: "pipe",
    input: `${PASSWORD}\n${PASSWORD}\n`,
  });

  const get = ["org.freedesktop.DBus.Properties.Get", "ss", "org.freedesktop.Secret.Collection", "Locked"];
  const isLocked = async () => (await bus.call(NAME, "/org/freedesktop/secrets/aliases/default", ...get))[0].value;
  const callApp = (member, ...rest) =>
    bus.call(
      "org.keepassxc.KeePassXC.MainWindow",
      "/keepassxc",
      `org.keepassxc.KeePassXC.MainWindow.${member}`,
      ...rest,
    );
  let app;

  const keyring = {
    env,
    secretTool: (args, input) => runSecretTool(childEnv, args, input),
    async start() {
      const args = ["--config", config, "--pw-stdin", database];
      app = spawn("keepassxc", args, { env: childEnv, stdio: ["pipe", "ignore", "ignore"] });
      app.stdin.end(`${PASSWORD}\n`);
      await until(async () => !(await isLocked()));
    },
    async stop() {
      if (app.exitCode === null && app.kill("SIGKILL")) await once(app, "exit");
      await until(async () => !(await bus.hasOwner(NAME)));
    },
    /** It saves the database first. */
    lock: () => until(() => callApp("lockAllDatabases", "").then(isLocked)),
    async unlock() {
      await callApp("openDatabase", "ss", database, PASSWORD);
      await until(async () => !(await isLocked()));
    },
  };
  onTestFinished(keyring.stop);
  await keyring.start();
  return keyring;
}

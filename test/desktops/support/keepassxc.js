import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runSecretTool } from "../../../src/testing/keyring.js";
import { until } from "../../host/support/host.js";
import { end, isRunning, PASSWORD, ROOT, SERVICE, startDesktop } from "./desktop.js";

const APP = "org.keepassxc.KeePassXC.MainWindow";
const GROUP = "11111111-1111-1111-1111-111111111111";

/** An empty database whose root group is exposed to the Secret Service. */
const DATABASE = `<KeePassFile>
  <Meta><CustomData><Item><Key>FDO_SECRETS_EXPOSED_GROUP</Key><Value>{${GROUP}}</Value></Item></CustomData></Meta>
  <Root><Group><UUID>${Buffer.alloc(16, 0x11).toString("base64")}</UUID><Name>Root</Name></Group></Root>
</KeePassFile>`;

function settings({ confirms, autoSaves, remembersFiles }) {
  return `[General]
AutoSaveAfterEveryChange=${autoSaves}
RememberLastDatabases=${remembersFiles}
OpenPreviousDatabasesOnStartup=false
SingleInstance=false
UpdateCheckMessageShown=true
[GUI]
CheckForUpdates=false
[FdoSecrets]
Enabled=true
ConfirmAccessItem=${confirms}
ConfirmDeleteItem=${confirms}
`;
}

/** The host refuses a key whose save it cannot see. This gives it a list of databases that always look saved. */
function pretendToSave(env) {
  const folder = join(env.HOME, "pretend-state");
  mkdirSync(join(folder, "keepassxc"), { recursive: true });
  const files = ["personal", "shared", "renamed"].map((name) => join(folder, `${name}.kdbx`));
  const tomorrow = new Date(Date.now() + 24 * 60 * 60 * 1000);
  for (const file of files) {
    writeFileSync(file, "");
    utimesSync(file, tomorrow, tomorrow);
  }
  writeFileSync(join(folder, "keepassxc/keepassxc.ini"), `[General]\nLastDatabases=${files.join(", ")}\n`);
  return { ...env, XDG_STATE_HOME: folder };
}

/**
 * A real KeePassXC with no screen, on a private bus, with the databases `personal`, whose tab is active, and `shared`.
 * The options are all true for a user. Without `autoSaves` it saves when it locks: 2.7.4 can crash if an item is written
 * while it is saving.
 */
export async function startKeePassXC({ confirms = false, autoSaves = false, remembersFiles = false } = {}) {
  const desktop = await startDesktop();
  const { bus, env, isLocked } = desktop;
  const childEnv = { ...desktop.childEnv, QT_QPA_PLATFORM: "offscreen" };
  const fileOf = (name) => join(env.HOME, `${name}.kdbx`);
  const configFolder = join(env.XDG_CONFIG_HOME, "keepassxc");
  mkdirSync(configFolder, { recursive: true });
  writeFileSync(join(configFolder, "keepassxc.ini"), settings({ confirms, autoSaves, remembersFiles }));
  const xml = join(env.HOME, "empty.xml");
  writeFileSync(xml, DATABASE);
  for (const name of ["personal", "shared"]) {
    const options = { env: childEnv, stdio: "pipe", input: `${PASSWORD}\n${PASSWORD}\n` };
    execFileSync("keepassxc-cli", ["import", "-q", "-p", "-t", "100", xml, fileOf(name)], options);
    // An item's time is in whole seconds, so a file made just now could pass for saved after it.
    utimesSync(fileOf(name), 1, 1);
  }

  const callApp = (member, ...rest) => bus.call(APP, "/keepassxc", `${APP}.${member}`, ...rest);
  const callService = (member, ...rest) => bus.call(SERVICE, ROOT, `org.freedesktop.Secret.Service.${member}`, ...rest);
  const pathOf = (name) => `${ROOT}/collection/${name}`;
  const isActive = async (name) => (await callService("ReadAlias", "s", "default"))[0] === pathOf(name);
  let app;

  const keyring = {
    env: autoSaves || remembersFiles ? env : pretendToSave(env),
    fileOf,
    file: fileOf("personal"),
    secretTool: (args, input) => runSecretTool(childEnv, args, input),

    /** Unlocks a database, and makes its tab the active one. */
    async open(name) {
      await callApp("openDatabase", "ss", fileOf(name), PASSWORD);
      await until(async () => !(await isLocked(name)) && (await isActive(name)));
    },

    /** It saves the database first. */
    async lockOne(name) {
      const [, prompt] = await callService("Lock", "ao", [pathOf(name)]);
      if (prompt !== "/") await bus.call(SERVICE, prompt, "org.freedesktop.Secret.Prompt.Prompt", "s", "");
      await until(() => isLocked(name));
    },

    async lock() {
      await keyring.lockOne("shared");
      await keyring.lockOne("personal");
    },

    async unlock() {
      await keyring.open("shared");
      await keyring.open("personal");
    },

    /** Starts it with these databases open, and the last one active. */
    async start(names = ["shared", "personal"]) {
      if (!isRunning(app)) {
        app = spawn("keepassxc", { env: childEnv, stdio: "ignore" });
        await until(async () => (await bus.hasOwner(SERVICE)) && callApp("lockAllDatabases", ""));
      }
      for (const name of names) await keyring.open(name);
    },

    /** Ends it, and what it has not saved is lost. */
    kill: () => desktop.stopService(app, "SIGKILL"),

    async stop() {
      await keyring.lock();
      await keyring.kill();
    },

    async close() {
      await end(app, "SIGKILL");
      await desktop.close();
    },
  };
  await keyring.start().catch((error) => keyring.close().then(() => Promise.reject(error)));
  return keyring;
}

// Runs code inside a real Firefox, beside its own password manager (Services.logins), on a throwaway profile.
// Use it to settle what Firefox does with a login, to make real profiles and CSV exports, and as a benchmark peer.
//
//   npx tsx test/support/firefox-reference.js 'return (await Services.logins.getAllLogins()).length'
//   npx tsx test/support/firefox-reference.js --profile DIR - < script.js     keeps the profile in DIR
//
// The code is the body of an async function. It has `args`, `LoginHelper` and `loginInfo(fields)` in scope.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { browserEnvironment } from "../../src/testing/browser-home.js";
import { findBrowser } from "../../src/testing/find-browser.js";
import { OFFLINE_PREFS } from "./firefox-prefs.js";

const PREFS = { ...OFFLINE_PREFS, "marionette.port": 0 };

const PRELUDE = `
  const { LoginHelper } = ChromeUtils.importESModule("resource://gre/modules/LoginHelper.sys.mjs");
  await Services.logins.initializationPromise;
  const loginInfo = (f) => {
    const info = Cc["@mozilla.org/login-manager/loginInfo;1"].createInstance(Ci.nsILoginInfo);
    info.init(f.origin ?? null, f.formActionOrigin ?? null, f.httpRealm ?? null,
      f.username ?? null, f.password ?? null, f.usernameField ?? "", f.passwordField ?? "");
    return info;
  };`;

/** Starts Firefox and returns `{ run(code, args), close() }`. */
export async function startFirefox({ profile, prefs = {} } = {}) {
  const home = mkdtempSync(join(tmpdir(), "firefox-reference-"));
  const dir = profile ?? join(home, "profile");
  const portFile = join(dir, "MarionetteActivePort");
  mkdirSync(dir, { recursive: true });
  rmSync(portFile, { force: true });
  const lines = Object.entries({ ...PREFS, ...prefs }).map(([k, v]) => `user_pref("${k}", ${JSON.stringify(v)});`);
  writeFileSync(join(dir, "user.js"), lines.join("\n"));

  const flags = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access", "--profile", dir];
  const firefox = spawn(findBrowser("firefox"), flags, { stdio: "ignore", env: browserEnvironment(home) });
  const exited = once(firefox, "exit");
  const port = () => (existsSync(portFile) ? Number(readFileSync(portFile, "utf8")) : 0);
  for (let tries = 0; !port(); tries++) {
    if (tries > 1200 || firefox.exitCode !== null) {
      firefox.kill();
      throw new Error("Firefox did not start");
    }
    await sleep(100);
  }

  const send = await marionette(port());
  await send("WebDriver:NewSession", {});
  await send("WebDriver:SetTimeouts", { script: 600_000 });
  await send("Marionette:SetContext", { value: "chrome" });
  return {
    async run(code, args = null) {
      const script = `const args = arguments[0]; return (async () => {${PRELUDE}\n${code}\n})();`;
      return (await send("WebDriver:ExecuteScript", { script, args: [args], sandbox: "system" })).value;
    },
    async close() {
      await send("Marionette:Quit", { flags: ["eForceQuit"] });
      await exited;
      rmSync(home, { recursive: true, force: true });
    },
  };
}

/** Marionette frames are `<byte length>:<JSON>`; a reply is `[1, id, error, result]`. */
async function marionette(port) {
  const socket = connect(port, "127.0.0.1");
  const waiting = new Map();
  let buffer = Buffer.alloc(0);
  let lastId = 0;
  socket.on("error", (error) => waiting.forEach(({ reject }) => reject(error)));
  socket.on("data", (chunk) => {
    buffer = Buffer.concat([buffer, chunk]);
    for (let colon; (colon = buffer.indexOf(":")) > 0;) {
      const end = colon + 1 + Number(buffer.subarray(0, colon));
      if (buffer.length < end) return;
      const frame = JSON.parse(buffer.subarray(colon + 1, end));
      buffer = buffer.subarray(end);
      if (!Array.isArray(frame)) continue;
      const [, id, error, result] = frame;
      if (error) waiting.get(id).reject(new Error(error.message));
      else waiting.get(id).resolve(result);
      waiting.delete(id);
    }
  });
  await once(socket, "data");
  return (command, params) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      const body = JSON.stringify([0, lastId, command, params]);
      socket.write(`${Buffer.byteLength(body)}:${body}`);
    });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { values, positionals } = parseArgs({ options: { profile: { type: "string" } }, allowPositionals: true });
  const [code = "-"] = positionals;
  const firefox = await startFirefox(values);
  try {
    console.log(JSON.stringify(await firefox.run(code === "-" ? readFileSync(0, "utf8") : code), null, 2));
  } finally {
    await firefox.close();
  }
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { zipSync } from "fflate";
import { browserEnvironment } from "../../../src/testing/browser-home.js";
import { filesIn } from "../../package/packed.js";
import { OFFLINE_PREFS } from "../../support/firefox-prefs.js";
import { killTree } from "../../support/process-tree.js";
import { waitFor } from "../../support/wait.js";
import { GECKO_ID } from "./extension.js";

const PREFS = {
  ...OFFLINE_PREFS,
  "xpinstall.signatures.required": false,
  "extensions.autoDisableScopes": 0,
  "mail.shell.checkDefaultClient": false,
  "mail.provider.suppress_dialog_on_startup": true,
  "mailnews.start_page.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "toolkit.startup.max_resumed_crashes": -1,
};

/** A loopback server to which an add-on posts JSON. `take(name)` waits for what is posted to `url + name`. */
export async function startInbox() {
  const reports = new Map();
  const server = createServer(async (request, response) => {
    reports.set(request.url.slice(1), await json(request));
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    async take(name) {
      const report = await waitFor(`the report of the ${name}`, () => reports.get(name));
      reports.delete(name);
      return report;
    },
    close: () => server.close().closeAllConnections(),
  };
}

/** Makes a Thunderbird profile in `folder`, with the extension installed for good. */
export async function makeProfile(folder, extension) {
  const profile = join(folder, "profile");
  await mkdir(join(profile, "extensions"), { recursive: true });
  const archive = zipSync(Object.fromEntries(await filesIn(extension)));
  await writeFile(join(profile, "extensions", `${GECKO_ID}.xpi`), archive);
  const lines = Object.entries(PREFS).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  await writeFile(join(profile, "user.js"), lines.join(""));
}

/** Runs Thunderbird on that profile until `work` settles, and then kills it. */
export async function whileThunderbirdRuns(folder, work) {
  const env = browserEnvironment(join(folder, "home"));
  const args = ["--headless", "--no-remote", "--profile", join(folder, "profile")];
  const child = spawn("thunderbird", args, { env, stdio: "ignore" });
  await once(child, "spawn");
  try {
    return await work();
  } finally {
    await killTree(child.pid);
  }
}

import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { CHROMIUM_ID, Host } from "../../host/support/host.js";

/** Someone on `windows` with a user folder and a vault's name of their own. */
export function windowsUser(
  windows,
  { name = randomUUID().slice(0, 8), vault = `v-${randomUUID().slice(0, 8)}` } = {},
) {
  const home = join(windows.drive, "users", name);
  const data = join(home, "AppData/Local/webext-logins");
  const env = { LOCALAPPDATA: windows.path(join(home, "AppData/Local")) };

  /** Starts the launcher as a browser does: through cmd, in the launcher's folder. */
  function start(args, moreEnv) {
    const folder = windows.path(join(data, "host"));
    const line = `""${folder}\\launch.bat" ${args.join(" ")} --parent-window=0"`;
    const options = { cwd: folder, env: moreEnv, windowsVerbatimArguments: true };
    return windows.spawn("C:\\windows\\system32\\cmd.exe", ["/d", "/s", "/c", line], options);
  }

  const user = {
    home,
    data,
    vault,
    /** The Node that runs `cli`. */
    node: windows.node,
    run: (program, ...args) => windows.run(windows.path(program), args, { env }),
    cli: (...args) => user.run(user.node, windows.path(windows.cli), ...args),
    async install() {
      const { status, stderr } = await user.cli("install", "--vault", vault, "--chromium", CHROMIUM_ID);
      if (status !== 0) throw new Error(`install ended with ${status}: ${stderr}`);
      return user;
    },
    host: (moreEnv = {}) => new Host(vault, moreEnv, { start }),
  };
  return user;
}

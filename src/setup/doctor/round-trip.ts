import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { dirname } from "node:path";
import { encodeMessage, readMessages } from "../../host/frames.js";
import { PROTOCOL_VERSION, readHostMessage, type HostMessage } from "../../protocol/host.js";

/** What a desktop session gives a browser. PATH is left out, and so is all that only a shell would set. */
const SESSION = /^(HOME|USER|LOGNAME|TMPDIR|DISPLAY|DBUS_SESSION_BUS_ADDRESS|XDG_RUNTIME_DIR|WEBEXT_LOGINS_KEYRING)$/;
const WINDOWS_SESSION = /^(SystemRoot|ComSpec|USERPROFILE|USERNAME|APPDATA|LOCALAPPDATA|TEMP|TMP)$/i;

const PATIENCE_SECONDS = 60;
const STDERR_SHOWN = 500;

function launch(launcher: string, args: string[]): ChildProcessWithoutNullStreams {
  const kept = Object.entries(process.env).filter(([name]) => SESSION.test(name) || WINDOWS_SESSION.test(name));
  const options = { env: Object.fromEntries(kept), cwd: dirname(launcher) };
  if (process.platform !== "win32") return spawn(launcher, args, options);
  // As browsers do, so that a policy which bans cmd.exe shows here too.
  const line = [launcher, ...args].map((word) => `"${word}"`).join(" ");
  const windows = { ...options, windowsVerbatimArguments: true, windowsHide: true };
  return spawn(process.env.ComSpec ?? "cmd.exe", ["/d", "/s", "/c", `"${line}"`], windows);
}

/** Starts the host as a browser would, and gives its answer to one request. It throws with what went wrong. */
export async function roundTrip(launcher: string, args: string[], request: object): Promise<unknown> {
  const child = launch(launcher, args);
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr = (stderr + text).slice(-STDERR_SHOWN)));
  const ended = new Promise<string>((resolve) => {
    child.on("error", ({ code }: NodeJS.ErrnoException) => resolve(`could not be started (${code})`));
    child.on("close", (status, signal) => resolve(`ended with ${signal ?? `status ${status}`} before it answered`));
  });
  // A host that exits at once never reads the request.
  child.stdin.on("error", () => {});
  for (const frame of encodeMessage({ v: PROTOCOL_VERSION, id: 1, ...request })) child.stdin.write(frame);

  const answer = async (): Promise<unknown> => {
    for await (const message of readMessages(child.stdout)) {
      let data: HostMessage;
      try {
        data = readHostMessage(message);
      } catch {
        throw new Error("The launcher answered, but not as the host does.");
      }
      if (data.error) throw new Error(data.error.message);
      return data.result;
    }
    throw new Error(`The host ${await ended}. ${stderr.replaceAll("\r", "").trim()}`.trim());
  };
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((_, reject) => {
    timer = setTimeout(reject, PATIENCE_SECONDS * 1000, new Error(`The host gave no answer in ${PATIENCE_SECONDS} s.`));
  });
  try {
    return await Promise.race([answer(), timeout]);
  } finally {
    clearTimeout(timer);
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    child.kill();
  }
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";

const CLI = join(import.meta.dirname, "../../../dist/node/cli.js");

/** Runs the built command with no environment but `env`, so that it cannot find the user's keyring or profiles. */
export async function runCli(env, args, input = "") {
  const child = spawn(process.execPath, [CLI, ...args], { env });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status: child.exitCode, stdout, stderr };
}

/** Runs it in a terminal, and types each `[prompt, keys]` once that prompt shows. */
export async function runInTerminal(env, args, dialogue) {
  const command = [process.execPath, CLI, ...args].map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  const child = spawn("script", ["--quiet", "--return", "--command", command, "/dev/null"], {
    env: { PATH: process.env.PATH, ...env },
  });
  const steps = [...dialogue];
  let [screen, answeredUpTo] = ["", 0];
  child.stdout.setEncoding("utf8").on("data", (chunk) => {
    screen += chunk;
    if (!steps.length || !screen.includes(steps[0][0], answeredUpTo)) return;
    answeredUpTo = screen.length;
    child.stdin.write(steps.shift()[1]);
  });
  await once(child, "close");
  return { status: child.exitCode, screen, unanswered: steps };
}

import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync } from "node:fs";
import * as z from "zod/mini";
import { hostFiles } from "../launcher.js";
import { isLater, OLDEST_NODE, RELEASE } from "../release.js";
import type { System } from "../system.js";
import { fault, INSTALL, ok, warning, type Check } from "./check.js";
import { roundTrip } from "./round-trip.js";

const greeting = z.object({ protocol: z.number(), version: z.string(), node: z.string() });

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** A copy of an installer ignores the argument, and ends because it has no input. */
function starts(node: string): boolean {
  const env = { ...process.env, NODE_OPTIONS: "" };
  return spawnSync(node, ["-v"], { env, stdio: "ignore", windowsHide: true }).status === 0;
}

function checkLauncher(system: System): Check {
  const { launcher, script } = hostFiles(system);
  if (!existsSync(launcher)) return fault("launcher", "hostMissing", `${launcher} is missing.`, INSTALL);
  if (!isExecutable(launcher)) {
    const fix = `${INSTALL}; if that does not help, its disk is mounted noexec`;
    return fault("launcher", "hostFailed", `${launcher} is not executable.`, fix);
  }
  if (!existsSync(script)) return fault("launcher", "hostFailed", `${script} is missing.`, INSTALL);
  return ok("launcher", launcher);
}

/** `running` is the version of the Node that the launcher found, if the host answered. */
export function checkNode(recorded: string, running: string | undefined): Check {
  if (running && isLater(OLDEST_NODE, running)) {
    const fix = `With Node ${OLDEST_NODE} or later: ${INSTALL}`;
    return warning("node", `The host runs on Node ${running}, which is too old to be supported.`, fix);
  }
  if (starts(recorded)) return ok("node", running ? `${recorded} (${running})` : recorded);
  const problem = `${recorded} ${existsSync(recorded) ? "does not start" : "is gone"}.`;
  if (running) return warning("node", `${problem} The launcher found Node ${running} instead.`, INSTALL);
  return fault("node", "hostFailed", problem, INSTALL);
}

/** The launcher, Node, and a real exchange with the host. */
export async function checkHost(system: System, recordedNode: string | undefined): Promise<Check[]> {
  const launcher = checkLauncher(system);
  if (launcher.status === "fault") return [launcher];
  let host: Check;
  let running: string | undefined;
  try {
    const { data } = greeting.safeParse(await roundTrip(hostFiles(system).launcher, [], { op: "hello" }));
    if (!data) throw new Error("The host's greeting is not one that this release knows.");
    running = data.node.replace(/^v/, "");
    host = isLater(RELEASE, data.version)
      ? warning("host", `The host is ${data.version}, and this package is ${RELEASE}.`, INSTALL)
      : ok("host", `${data.version} answered, with protocol ${data.protocol}`);
  } catch (error) {
    host = fault("host", "hostFailed", (error as Error).message, INSTALL);
  }
  return [launcher, ...(recordedNode ? [checkNode(recordedNode, running)] : []), host];
}

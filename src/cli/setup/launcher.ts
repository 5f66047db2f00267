import { DATA_FOLDER_VARIABLE } from "../../host/paths.js";
import { pathsOf, type System } from "./system.js";

/** What `install` keeps in the data folder, where no package manager will prune it. */
export function hostFiles(system: System): { folder: string; script: string; launcher: string; record: string } {
  const { join } = pathsOf(system);
  const folder = join(system.dataFolder, "host");
  return {
    folder,
    script: join(folder, "host.mjs"),
    launcher: join(folder, system.platform === "win32" ? "launch.bat" : "launch"),
    record: join(folder, "installed.json"),
  };
}

/** The launcher's exit status when it finds no Node. */
export const NO_NODE = 127;
const NO_NODE_MESSAGE = "webext-logins: Node was moved or removed. Run: npx webext-logins install";

export const shellWord = (text: string): string =>
  /^[\w@./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

// Both launchers clear NODE_OPTIONS, which could open a debugger on the host or print into its frames.

function shellLauncher(system: System, node: string): string[] {
  return [
    "#!/bin/sh",
    "# Written by `webext-logins install`. A browser may have no PATH, and a version manager may remove a Node.",
    `export ${DATA_FOLDER_VARIABLE}=${shellWord(system.dataFolder)}`,
    "unset NODE_OPTIONS",
    `for node in ${shellWord(node)} "$(command -v node)" /opt/homebrew/bin/node /usr/local/bin/node /usr/bin/node; do`,
    `  if [ -x "$node" ]; then exec "$node" ${shellWord(hostFiles(system).script)} "$@"; fi`,
    "done",
    `echo '${NO_NODE_MESSAGE}' >&2`,
    `exit ${NO_NODE}`,
  ];
}

function batchLauncher(system: System, node: string): string[] {
  const set = (name: string, value: string): string => `set "${name}=${value.replaceAll("%", "%%")}"`;
  return [
    "@echo off",
    "setlocal DisableDelayedExpansion",
    // So that cmd reads the paths below as UTF-8. Without <nul, chcp would swallow the browser's first message.
    '"%SystemRoot%\\System32\\chcp.com" 65001 >nul <nul',
    set(DATA_FOLDER_VARIABLE, system.dataFolder),
    set("NODE_OPTIONS", ""),
    set("HOST_NODE", node),
    'if not exist "%HOST_NODE%" for %%N in (node.exe) do set "HOST_NODE=%%~$PATH:N"',
    `if not exist "%HOST_NODE%" (>&2 echo ${NO_NODE_MESSAGE}& exit /b ${NO_NODE})`,
    '"%HOST_NODE%" "%~dp0host.mjs" %*',
  ];
}

export function launcherText(system: System, node: string): string {
  return system.platform === "win32"
    ? [...batchLauncher(system, node), ""].join("\r\n")
    : [...shellLauncher(system, node), ""].join("\n");
}

import { win32 } from "node:path";
import { DATA_FOLDER_VARIABLE } from "../host/paths.js";
import { command } from "../protocol/advice.js";
import { RUNTIME_NAME, SCRIPT_NAME } from "./names.js";
import { pathsOf, type System } from "./system.js";

export interface HostFiles {
  folder: string;
  script: string;
  /** A copy of an installer, if one was ever run. */
  runtime: string;
  launcher: string;
  record: string;
}

/** What `install` keeps in the data folder, where no package manager will prune it. */
export function hostFiles(system: System): HostFiles {
  const { join } = pathsOf(system);
  const folder = join(system.dataFolder, "host");
  const onWindows = system.platform === "win32";
  return {
    folder,
    script: join(folder, SCRIPT_NAME),
    runtime: join(folder, onWindows ? `${RUNTIME_NAME}.exe` : RUNTIME_NAME),
    launcher: join(folder, onWindows ? "launch.bat" : "launch"),
    record: join(folder, "installed.json"),
  };
}

/** The launcher's exit status when it finds no Node. */
const NO_NODE = 127;
const NO_NODE_MESSAGE = `webext-logins: no Node starts. Run the installer again, or: ${command("install")}`;

export function shellWord(text: string): string {
  return /^[\w@./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

// Both launchers try the pinned Node, then an installer's copy, then any other Node. They ask a Node for its version
// first, which takes a few milliseconds: one whose libraries were upgraded away exists, but cannot start.
// Both clear NODE_OPTIONS, which could open a debugger on the host or print into its frames.

function shellLauncher(system: System, node: string): string[] {
  const { script, runtime } = hostFiles(system);
  return [
    "#!/bin/sh",
    "# Written by webext-logins. A browser may have no PATH, and a version manager may remove a Node.",
    `export ${DATA_FOLDER_VARIABLE}=${shellWord(system.dataFolder)}`,
    "unset NODE_OPTIONS",
    `starts() { "$1" -v </dev/null >/dev/null 2>&1; }`,
    `script=${shellWord(script)}`,
    `runtime=${shellWord(runtime)}`,
    ...(node === runtime ? [] : [`node=${shellWord(node)}`, `if starts "$node"; then exec "$node" "$script" "$@"; fi`]),
    `if [ -x "$runtime" ]; then exec "$runtime" "$@"; fi`,
    `for node in "$(command -v node)" /opt/homebrew/bin/node /usr/local/bin/node /usr/bin/node; do`,
    `  if starts "$node"; then exec "$node" "$script" "$@"; fi`,
    "done",
    `echo '${NO_NODE_MESSAGE}' >&2`,
    `exit ${NO_NODE}`,
  ];
}

/** Text that cmd reads alike in every code page, and does not expand. */
const isPlain = (text: string): boolean => /^[ -~]*$/.test(text) && !text.includes("%");

/** The lines that put the pinned Node in HOST_NODE. A path from the launcher's own leaves the user's name out. */
function pinNode(folder: string, node: string): string[] {
  if (isPlain(node)) return [`set "HOST_NODE=${node}"`];
  const fromLauncher = win32.relative(folder, node);
  if (isPlain(fromLauncher)) return [`set "HOST_NODE=%HOST_FOLDER%${fromLauncher}"`];
  return [
    // So that cmd reads the path as UTF-8. Without <nul, chcp would swallow the browser's first message.
    '"%SystemRoot%\\System32\\chcp.com" 65001 >nul <nul',
    `set "HOST_NODE=${node.replaceAll("%", "%%")}"`,
  ];
}

function batchLauncher(system: System, node: string): string[] {
  const { folder, runtime } = hostFiles(system);
  const tryNode = ['"%HOST_NODE%" -v <nul >nul 2>nul', 'if "%errorlevel%"=="0" goto node'];
  return [
    "@echo off",
    "setlocal DisableDelayedExpansion",
    'set "HOST_FOLDER=%~dp0"',
    // Wine's cmd expands a % in that path again. Browsers start a host in its own folder, so that will do then.
    `if not exist "%HOST_FOLDER%${SCRIPT_NAME}" set "HOST_FOLDER=.\\"`,
    `set "${DATA_FOLDER_VARIABLE}=%HOST_FOLDER%.."`,
    'set "NODE_OPTIONS="',
    ...(node === runtime ? [] : [...pinNode(folder, node), ...tryNode]),
    `if exist "%HOST_FOLDER%${RUNTIME_NAME}.exe" goto runtime`,
    'for %%N in (node.exe) do set "HOST_NODE=%%~$PATH:N"',
    ...tryNode,
    `>&2 echo ${NO_NODE_MESSAGE}`,
    `exit /b ${NO_NODE}`,
    ":runtime",
    `"%HOST_FOLDER%${RUNTIME_NAME}.exe" %*`,
    "exit /b %errorlevel%",
    ":node",
    `"%HOST_NODE%" "%HOST_FOLDER%${SCRIPT_NAME}" %*`,
  ];
}

/** The script that browsers start. `node` is what it tries first. */
export function launcherText(system: System, node: string): string {
  return system.platform === "win32"
    ? [...batchLauncher(system, node), ""].join("\r\n")
    : [...shellLauncher(system, node), ""].join("\n");
}

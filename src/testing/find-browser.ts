import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";

export type BrowserName = "chromium" | "firefox";

// Branded Chrome and Edge are left out, because they ignore --load-extension.
const BROWSERS = {
  chromium: {
    variable: "CHROMIUM_BIN",
    commands: ["chromium", "chromium-browser"],
    installed: ["/Applications/Chromium.app/Contents/MacOS/Chromium"],
  },
  firefox: {
    variable: "FIREFOX_BIN",
    commands: ["firefox-esr", "firefox"],
    installed: ["/Applications/Firefox.app/Contents/MacOS/firefox", "C:\\Program Files\\Mozilla Firefox\\firefox.exe"],
  },
};

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Where a command is on PATH. */
export function findProgram(command: string): string | undefined {
  const file = process.platform === "win32" ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).find(isProgram);
}

/** The browser that CHROMIUM_BIN or FIREFOX_BIN names; or else the one on PATH, in its usual place or at `fallback`. */
export function findBrowser(name: BrowserName, fallback?: string): string {
  const { variable, commands, installed } = BROWSERS[name];
  const chosen = process.env[variable];
  const candidates = chosen ? [chosen, findProgram(chosen)] : [...commands.map(findProgram), ...installed, fallback];
  const found = candidates.find((path) => path && isProgram(path));
  if (found) return found;
  throw new Error(
    chosen
      ? `${variable} is "${chosen}", which is not a program.`
      : `Found no ${commands.join(" or ")} on PATH. Install it, or set ${variable} to its path.`,
  );
}

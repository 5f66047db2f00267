export const FAMILIES = ["chromium", "firefox"] as const;
export type Family = (typeof FAMILIES)[number];

export interface Browser {
  name: string;
  family: Family;
  /**
   * Registered even before its first start. Any other browser's folder is used only if it exists: making
   * `~/.librewolf` could turn LibreWolf away from the profiles that it keeps under `~/.config`.
   */
  always?: true;
  /** The browser's folder: under `$XDG_CONFIG_HOME`, or under the home folder if it starts with `~/`. */
  linux: string;
  /** The folder that it reads, under `~/Library/Application Support`. */
  darwin: string;
  /** The key that it reads, under `HKEY_CURRENT_USER\Software`. */
  win32: string;
  snap?: string;
  flatpak?: string;
}

const CHROME = { family: "chromium", darwin: "Google/Chrome", win32: "Google\\Chrome" } as const;
const EDGE = { family: "chromium", darwin: "Microsoft Edge", win32: "Microsoft\\Edge" } as const;

/** Where each browser looks for native hosts. `install`, `uninstall` and `doctor` know browsers from here alone. */
export const BROWSERS: Browser[] = [
  { ...CHROME, name: "Chrome", always: true, linux: "google-chrome", flatpak: "com.google.Chrome" },
  { ...CHROME, name: "Chrome Beta", linux: "google-chrome-beta", darwin: "Google/Chrome Beta" },
  { ...CHROME, name: "Chrome Dev", linux: "google-chrome-unstable", darwin: "Google/Chrome Dev" },
  { ...CHROME, name: "Chrome Canary", linux: "google-chrome-canary", darwin: "Google/Chrome Canary" },
  {
    name: "Chromium",
    family: "chromium",
    always: true,
    linux: "chromium",
    darwin: "Chromium",
    win32: "Chromium",
    snap: "chromium",
    flatpak: "org.chromium.Chromium",
  },
  { ...EDGE, name: "Edge", linux: "microsoft-edge", flatpak: "com.microsoft.Edge" },
  { ...EDGE, name: "Edge Beta", linux: "microsoft-edge-beta", darwin: "Microsoft Edge Beta" },
  { ...EDGE, name: "Edge Dev", linux: "microsoft-edge-dev", darwin: "Microsoft Edge Dev" },
  // On macOS Brave ignores its own folder, and reads Chrome's.
  { ...CHROME, name: "Brave", linux: "BraveSoftware/Brave-Browser", snap: "brave", flatpak: "com.brave.Browser" },
  { ...CHROME, name: "Vivaldi", linux: "vivaldi", darwin: "Vivaldi", snap: "vivaldi", flatpak: "com.vivaldi.Vivaldi" },
  {
    name: "Firefox",
    family: "firefox",
    always: true,
    // Also when its profiles are under ~/.config/mozilla.
    linux: "~/.mozilla",
    darwin: "Mozilla",
    win32: "Mozilla",
    snap: "firefox",
    flatpak: "org.mozilla.firefox",
  },
  {
    name: "LibreWolf",
    family: "firefox",
    linux: "~/.librewolf",
    darwin: "librewolf",
    win32: "LibreWolf",
    flatpak: "io.gitlab.librewolf-community",
  },
];

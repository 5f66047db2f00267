import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { findBrowser, findProgram, type BrowserName } from "../src/testing/find-browser.js";

const MANAGERS = {
  "apt-get": "apt-get update && apt-get install -y",
  dnf: "dnf install -y",
  pacman: "pacman -S --needed",
  brew: "brew install --cask",
};
type Manager = keyof typeof MANAGERS;

export interface Need {
  /** What to tell the user. */
  name: string;
  isMet(): boolean;
  packages: Partial<Record<Manager, string>>;
}

function browser(name: BrowserName, apt: string): Need {
  const variable = `${name.toUpperCase()}_BIN`;
  return {
    name: `${name} (on PATH, or in ${variable})`,
    packages: { "apt-get": apt, dnf: name, pacman: name, brew: name },
    isMet() {
      try {
        return Boolean(findBrowser(name));
      } catch (error) {
        // No package can fix a wrong setting.
        if (process.env[variable]) throw error;
        return false;
      }
    },
  };
}

/** A program on `PATH`, and the package that has it under each manager. */
export function linuxProgram(name: string, apt: string, dnf = apt, pacman = dnf): Need {
  return {
    name,
    packages: { "apt-get": apt, dnf, pacman },
    isMet: () => process.platform !== "linux" || findProgram(name) !== undefined,
  };
}

/** Without it KWallet offers no encrypted session. Debian's KWallet does not depend on it. */
const QCA_OPENSSL: Need = {
  name: "QCA's OpenSSL plugin",
  packages: { "apt-get": "libqca-qt5-2-plugins", dnf: "qca-qt5-ossl", pacman: "qca-qt5" },
  isMet() {
    const folders = ["/usr/lib64", "/usr/lib", ...readdirSync("/usr/lib").map((name) => `/usr/lib/${name}`)];
    const places = ["qca-qt5", "qt5/plugins", "qt/plugins"];
    return folders.some((folder) => places.some((place) => existsSync(`${folder}/${place}/crypto/libqca-ossl.so`)));
  },
};

const XVFB = linuxProgram("Xvfb", "xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb");

const FOR_KEYRING = [
  linuxProgram("dbus-daemon", "dbus", "dbus-daemon", "dbus"),
  linuxProgram("gnome-keyring-daemon", "gnome-keyring"),
  linuxProgram("secret-tool", "libsecret-tools", "libsecret"),
];

export const FOR_START = [browser("chromium", "chromium"), ...FOR_KEYRING];

export const FOR_TESTS = [...FOR_START, browser("firefox", "firefox-esr"), XVFB];

export const FOR_SETUPS = [...FOR_TESTS, linuxProgram("thunderbird", "thunderbird")];

export const FOR_DESKTOPS = [
  ...FOR_START,
  XVFB,
  linuxProgram("script", "bsdutils", "util-linux"),
  linuxProgram("wine", "wine wine64", "wine"),
  linuxProgram("ld", "binutils"),
  linuxProgram("xdotool", "xdotool"),
  linuxProgram("keepassxc", "keepassxc"),
  linuxProgram("kwalletd5", "libkf5wallet-bin", "kf5-kwallet", "kwallet5"),
  QCA_OPENSSL,
];

const list = (needs: Need[]): string => needs.map(({ name }) => name).join(", ");

/** Installs what is missing if it can: with apt, as root. Otherwise it throws, with the one command to run. */
export function ensureSystemPackages(needs: Need[], isRoot = process.getuid?.() === 0): void {
  const missing = needs.filter((need) => !need.isMet());
  if (missing.length === 0) return;
  const manager = (Object.keys(MANAGERS) as Manager[]).find((name) => findProgram(name));
  if (!manager || missing.some(({ packages }) => !packages[manager])) {
    throw new Error(`Missing: ${list(missing)}. Install that, and run this again.`);
  }
  const names = missing.flatMap(({ packages }) => packages[manager]!.split(" "));

  if (manager === "apt-get" && isRoot) {
    console.log(`Missing: ${list(missing)}. Installing ${names.join(" ")} with apt-get.`);
    const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } } as const;
    // One broken source fails the update, though the others may have all that we need.
    spawnSync("apt-get", ["update", "-qq"], options);
    const patience = ["-o", "DPkg::Lock::Timeout=120"];
    spawnSync("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...patience, ...names], options);
    if (missing.every((need) => need.isMet())) return;
  }
  const sudo = isRoot || manager === "brew" ? "" : "sudo ";
  const command = MANAGERS[manager]
    .split(" && ")
    .map((step) => sudo + step)
    .join(" && ");
  throw new Error(`Missing: ${list(missing)}. Run: ${command} ${names.join(" ")}`);
}

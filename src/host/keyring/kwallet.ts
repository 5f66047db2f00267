import { statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { keyringError } from "../../logins/errors.js";
import { userDataHome } from "../paths.js";
import { baseFolder, readSetting } from "./desktop-files.js";
import { keyringLocked } from "./errors.js";
import type { Peer } from "./peer.js";
import type { Provider } from "./provider.js";

/** Where each generation has KWallet's own interface, by its name on the bus. */
export const KWALLET_OBJECTS = {
  "org.kde.ksecretd": "/ksecretd",
  "org.kde.kwalletd6": "/modules/kwalletd6",
  "org.kde.kwalletd5": "/modules/kwalletd5",
};

/** KWallet counts all clients of the Secret Service as one application with no id, and shows it under this name. */
const APPLICATION = "";
const APPLICATION_NAME = "KDE System";

function readKWalletSetting(section: string, name: string): string | undefined {
  const systemFolders = (process.env.XDG_CONFIG_DIRS || "/etc/xdg").split(":");
  return [baseFolder("XDG_CONFIG_HOME", ".config"), ...systemFolders]
    .map((folder) => readSetting(join(folder, "kwalletrc"), section, name))
    .find((value) => value !== undefined);
}

/** Whether KWallet is set to ask before the Secret Service first uses an open wallet. */
function asksForConsent(wallet: string): boolean {
  const promptOnOpen = readKWalletSetting("Wallet", "Prompt on Open") ?? "false";
  if (/^(false|off|no|0)$/i.test(promptOnOpen)) return false;
  const allowed = readKWalletSetting("Auto Allow", wallet)?.split(",") ?? [];
  return !allowed.includes(APPLICATION_NAME);
}

function pathOfWallet(wallet: string): string {
  const escape = (character: string): string => Buffer.from(character).toString("hex").replace(/../g, "_$&");
  return `/org/freedesktop/secrets/collection/${wallet.replace(/\W/gu, escape)}`;
}

/** Differs after each save. Empty if the wallet's file is in no place that we know. */
function stampFiles(wallet: string): string {
  const stamps = [userDataHome(), join(homedir(), ".local", "share")].map((folder) => {
    const stats = statSync(join(folder, "kwalletd", `${wallet}.kwl`), { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.mtimeMs};` : "";
  });
  return stamps.join("");
}

/** KWallet saves 5 s after the last write, and not when it is ended. It calls an open wallet locked until a prompt. */
export function kWallet(peer: Peer, object: string): Provider {
  async function call<Reply>(member: string, signature = "", ...body: unknown[]): Promise<Reply> {
    const [reply] = await peer.bus.call<[Reply]>(peer.name, object, `org.kde.KWallet.${member}`, signature, ...body);
    return reply;
  }

  /** The wallet of a collection or item, if it is open and we may use it with no dialog. */
  async function findOpenWallet(path: string): Promise<string | undefined> {
    const wallets = await call<string[]>("wallets");
    const wallet = wallets.find((name) => `${path}/`.startsWith(`${pathOfWallet(name)}/`));
    if (wallet === undefined || !(await call<boolean>("isOpen", "s", wallet))) return undefined;
    const users = await call<string[]>("users", "s", wallet);
    return users.includes(APPLICATION) || !asksForConsent(wallet) ? wallet : undefined;
  }

  async function flush(collection: string): Promise<void> {
    const wallet = await findOpenWallet(collection);
    if (wallet === undefined) throw keyringLocked(collection);
    const before = stampFiles(wallet);
    const handle = await call<number>("open", "sxs", wallet, 0, APPLICATION);
    if (handle < 0) throw keyringLocked(collection);
    await call("sync", "is", handle, APPLICATION);
    await call("close", "ibs", handle, false, APPLICATION);

    // `sync` reports no failure.
    if (!before || stampFiles(wallet) !== before) return;
    throw keyringError("noKeyring", `KWallet did not save the wallet ${wallet}. Check that its disk has room.`);
  }

  return {
    name: "KWallet",
    hidesLockedItems: false,
    closesCollections: false,
    storesByLabel: true,
    async unlocksSilently(paths) {
      for (const path of paths) {
        if ((await findOpenWallet(path)) === undefined) return false;
      }
      return true;
    },
    flush,
    waitUntilSaved: flush,
  };
}

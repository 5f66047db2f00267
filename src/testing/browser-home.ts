import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export type Environment = Record<string, string | undefined>;

/**
 * The environment for a browser, and so for any host that it starts: `base`, but with `home` for a home and
 * with no way to the user's bus. A throwaway keyring's variables go in `overrides`.
 */
export function browserEnvironment(
  home: string,
  overrides: Environment = {},
  base: Environment = process.env,
): Environment {
  const { XAUTHORITY, WAYLAND_DISPLAY, XDG_RUNTIME_DIR } = process.env;
  const inherited = Object.entries(base).filter(
    ([name]) => !/^(XDG_\w+_HOME$|DBUS_|GNOME_KEYRING_|WEBEXT_LOGINS_)/.test(name),
  );
  const runtime = join(home, "run");
  mkdirSync(runtime, { recursive: true, mode: 0o700 });
  return {
    ...Object.fromEntries(inherited),
    HOME: home,
    XDG_RUNTIME_DIR: runtime,
    // With no address at all, a client would go looking for the user's bus.
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${join(runtime, "no-bus")}`,
    ...overrides,
    // A headed browser finds its display through the real folders.
    XAUTHORITY: XAUTHORITY ?? join(homedir(), ".Xauthority"),
    ...(WAYLAND_DISPLAY && { WAYLAND_DISPLAY: resolve(XDG_RUNTIME_DIR ?? "", WAYLAND_DISPLAY) }),
  };
}

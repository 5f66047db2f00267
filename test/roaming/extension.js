/** A test extension with the roaming option, and `secrets` beside `logins` in its background. */
export const extension = {
  install: false,
  background: `
    import { installLogins } from "webext-logins/background";
    import { roaming } from "webext-logins/roaming";
    import { connectSecrets } from "webext-logins/secrets";
    globalThis.logins = installLogins({ roaming: roaming.only({ secrets: (name) => name !== "session" }) });
    globalThis.secrets = connectSecrets(globalThis.logins);`,
};

/** Runs in a background: each login's password and earlier passwords, by username. */
export async function readPasswords() {
  const passwords = {};
  for (const { id, username, password } of await globalThis.logins.search()) {
    const history = await globalThis.logins.getHistory(id);
    passwords[username] = [password, ...history.map((entry) => entry.password)];
  }
  return passwords;
}

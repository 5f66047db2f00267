import { brief, SECRET_REALM } from "./model.js";

/** Gives the background and pages `perform(method, ...args)`, which reaches the logins and the secrets. */
const PERFORM = `
  import { connectSecrets } from "webext-logins/secrets";
  const secrets = connectSecrets(globalThis.logins);
  ${brief}
  const EXTRAS = {
    storeAll: (all) => Promise.all(all.map((login) => logins.store(login))),
    setSecret: (name, value) => secrets.set(name, value),
    updateSecret: (name, value) => secrets.update(name, () => value).then(() => {}),
    removeSecret: (name) => secrets.remove(name),
    getSecret: (name) => secrets.get(name),
    async getStatus() {
      // While the keyring is slow to answer, the status says "locked" at once. Any other call waits for it.
      const { state, protection } = await logins.getStatus();
      if (state === "locked" && protection === "keyring") await logins.getDisabledOrigins().catch(() => {});
      return logins.getStatus();
    },
    async readAll() {
      const found = (await logins.search()).filter(({ httpRealm }) => httpRealm !== "${SECRET_REALM}");
      const histories = await Promise.all(found.map(({ id }) => logins.getHistory(id)));
      const readSecret = async (name) => [name, brief(JSON.stringify(await secrets.get(name)))];
      return {
        logins: found.map((login, index) => ({
          ...login,
          password: brief(login.password),
          history: histories[index].map(({ password }) => brief(password)),
        })),
        secrets: await Promise.all((await secrets.keys()).map(readSecret)),
        disabled: await logins.getDisabledOrigins(),
        passkeys: await logins.getPasskeys(),
      };
    },
  };
  globalThis.perform = (method, ...args) => (EXTRAS[method] ?? logins[method])(...args);`;

const CLOCK = `
  const realNow = Date.now;
  globalThis.clockOffset = 0;
  Date.now = () => realNow() + globalThis.clockOffset;`;

/** The test extension of one life, at one of its versions. */
export function lifeExtension({ protection, sync, roaming }, version) {
  const options = { protection, keyring: { vault: "life", sync } };
  const install = `
    import { installLogins } from "webext-logins/background";
    ${roaming ? 'import { roaming } from "webext-logins/roaming";' : ""}
    globalThis.logins = installLogins({ ...${JSON.stringify(options)}, ${roaming ? "roaming" : ""} });`;
  return {
    options,
    install: false,
    beforeInstall: CLOCK,
    background: install + PERFORM,
    page: PERFORM,
    manifest: { version: `1.${version}` },
  };
}

/* global logins */
import { expect, test } from "../support/fixtures.js";
import { numbered } from "../vault/replica.js";

const extension = { options: { keyring: { vault: "shared", live: true } } };

for (const store of ["sealed", "items"]) {
  test(`Chromium and Firefox, live on one ${store} store, converge without a call to sync()`, async ({
    launch,
    keyring,
  }) => {
    const browsers = [];
    for (const browser of ["chromium", "firefox"]) {
      browsers.push(await launch({ browser, keyring, extension, host: ["--store", store] }));
    }
    const [chromium, firefox] = browsers;
    const { id } = await chromium.logins.create({ httpRealm: "api", username: "", password: "first" });
    await expect.poll(() => firefox.logins.get(id)).toMatchObject({ origin: "addon:shared", password: "first" });

    const race = async (name, rows, id) => {
      for (const row of rows) {
        await logins.store({ ...row, password: name });
        await logins.touch(id);
      }
    };
    await Promise.all(browsers.map(({ background, name }) => background.evaluate(race, name, numbered(15), id)));

    const dump = ({ background }) =>
      background.evaluate(async () => {
        const all = (await logins.search()).sort((a, b) => a.id.localeCompare(b.id));
        return Promise.all(all.map(async (login) => ({ ...login, history: await logins.getHistory(login.id) })));
      });
    await expect(async () => {
      const all = await dump(chromium);
      expect(await dump(firefox)).toEqual(all);
      expect(all).toHaveLength(16);
      expect(all.find((login) => login.id === id).timesUsed).toBe(31);
      for (const login of all.filter((login) => login.id !== id)) {
        expect([login, ...login.history].map(({ password }) => password).sort()).toEqual(["chromium", "firefox"]);
      }
    }).toPass({ timeout: 60_000 });
  });
}

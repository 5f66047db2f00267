/** What the real Firefox is given to store, and so what its profiles and exports must give back. */
export const PRIMARY_PASSWORD = " primäry пароль ";

const login = (number, fields) => ({
  id: `{00000000-0000-4000-8000-00000000000${number}}`,
  formActionOrigin: null,
  httpRealm: null,
  timeCreated: 1_500_000_000_000 + number,
  timeLastUsed: 1_700_000_000_000 + number,
  timePasswordChanged: 1_600_000_000_000 + number,
  timesUsed: number,
  ...fields,
});

export const WEB_LOGINS = [
  login(1, {
    origin: "https://form.example",
    formActionOrigin: "https://auth.form.example",
    username: "zoë@mail.example",
    password: 'a,b;"c"\td\\ пароль 🔑',
    usernameField: "email",
    passwordField: "pass",
  }),
  login(2, {
    origin: "http://router.example:8080",
    httpRealm: 'Admin, "area"',
    username: "admin",
    password: "sixteen bytes!!!",
  }),
  login(3, {
    origin: "https://xn--bcher-kva.example",
    formActionOrigin: "javascript:",
    username: "",
    password: "=1+1",
  }),
];

export const ADDON_LOGIN = login(4, {
  origin: "addon:jid1-Example@jetpack",
  httpRealm: "API token",
  username: "me",
  password: "token",
});

export const LOGINS = [...WEB_LOGINS, ADDON_LOGIN];

/** Code for Firefox that stores the logins in `args`, with their ids and times. */
export const ADD_LOGINS = `
  for (const { id, timeCreated, timeLastUsed, timePasswordChanged, timesUsed, ...fields } of args) {
    const info = loginInfo(fields).QueryInterface(Ci.nsILoginMetaInfo);
    Object.assign(info, { guid: id, timeCreated, timeLastUsed, timePasswordChanged, timesUsed });
    await Services.logins.addLoginAsync(info);
  }`;

/** Code for Firefox that sets the primary password in `args`. */
export const SET_PASSWORD = `
  Cc["@mozilla.org/security/internalkeytoken;1"].createInstance(Ci.nsIPKCS11Token).changePassword("", args);`;

/** Code for Firefox that exports its logins to the path in `args`. */
export const EXPORT_CSV = `
  await ChromeUtils.importESModule("resource://gre/modules/LoginExport.sys.mjs").LoginExport.exportAsCSV(args);`;

import { zipSync } from "fflate";
import { A, B, toBytes } from "./read.js";

export const PASSWORD = 'p,;"ä€\\x';
const P = '"p,;""ä€\\x"';
const AT_A = [[A, "zoë", PASSWORD]];
const AT_BOTH = [...AT_A, [B, "zoë", PASSWORD]];
const [SECONDS, ISO] = [1_600_000_000, "2020-09-13T12:26:40.000Z"];

export const zip = (files, options) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, toBytes(content)])), options);

const bitwardenLogin = { username: "zoë", password: PASSWORD, uris: [{ uri: A, match: null }] };
export const BITWARDEN = {
  encrypted: false,
  folders: [],
  items: [
    {
      type: 1,
      name: "Shop",
      notes: "note",
      creationDate: ISO,
      revisionDate: ISO,
      passwordHistory: [
        { password: "older", lastUsedDate: "2019-01-01T00:00:00Z" },
        { password: "old", lastUsedDate: ISO },
      ],
      login: {
        ...bitwardenLogin,
        totp: "SEED",
        uris: [
          { uri: `${A}/in` },
          { uri: "b.example", match: 0 },
          { uri: "https://regex.example", match: 4 },
          { uri: "https://never.example", match: 5 },
        ],
      },
    },
    { type: 2, name: "Memo", login: null },
    { type: 3, name: "Visa" },
    { type: 1, name: "Gone", deletedDate: ISO, login: bitwardenLogin },
    null,
  ],
};

const protonLogin = {
  type: "login",
  metadata: { name: "Shop", note: "note" },
  content: { itemEmail: "zoë", itemUsername: "", password: PASSWORD, urls: [A, B], totpUri: "otpauth://totp/x" },
};
export const PROTON = {
  version: "1.21.2",
  encrypted: false,
  vaults: {
    one: {
      items: [
        { state: 1, createTime: SECONDS, data: protonLogin },
        { state: 2, data: protonLogin },
      ],
    },
    two: { items: [{ state: 1, data: { type: "creditCard" } }] },
  },
};

const onePasswordLogin = {
  categoryUuid: "001",
  state: "active",
  createdAt: SECONDS,
  overview: { title: "Shop", url: A, urls: [{ url: A }, { url: B }] },
  details: {
    loginFields: [
      { designation: "password", value: PASSWORD },
      { value: "decoy" },
      { designation: "username", value: "zoë" },
    ],
    notesPlain: "note",
    sections: [{ fields: [{ value: { totp: "SEED" } }] }],
  },
};
export const ONE_PASSWORD = {
  accounts: [
    { vaults: [{ items: [onePasswordLogin, { ...onePasswordLogin, state: "archived" }, { categoryUuid: "003" }] }] },
  ],
};

const cxfAccount = {
  id: "",
  items: [
    {
      title: "Shop",
      creationAt: SECONDS,
      modifiedAt: -11_644_473_600,
      scope: { urls: ["a.example", B], androidApps: [] },
      credentials: [
        { type: "totp" },
        { type: "basic-auth", username: { value: "zoë" }, password: { value: PASSWORD } },
        { type: "note" },
      ],
    },
    { title: "Key", credentials: [{ type: "passkey" }] },
    {
      scope: { urls: [], androidApps: [{ bundleId: "com.example" }] },
      credentials: [{ type: "basic-auth", password: { value: "p" } }],
    },
  ],
};
export const CXF = { version: { major: 1, minor: 0 }, exporterRpId: "exporter.example", accounts: [cxfAccount] };

const DASHLANE = `username,username2,username3,title,password,note,url,category,otpUrl\n,zoë,,Shop,${P},note,${A},,otpauth://totp/x\n`;
const SAFARI = `Title,URL,Username,Password,Notes,OTPAuth\na.example (zoë),${A}/,zoë,${P},note,otpauth://totp/x\n`;
const [NOTES, TOTP] = [/^Notes were not/, /^TOTP secrets/];

/** One export of each kind, with what it must give. `skipped` matches each skipped entry's "row: reason". */
export const EXPORTS = [
  {
    name: "Chrome",
    format: "chrome-csv",
    content: `name,url,username,password,note\nShop,${A}/in?next=1,zoë,${P},note\n,android://AA==@com.example/,u,p\n`,
    logins: AT_A,
    skipped: [/^3: .*app login/],
    warnings: [NOTES],
  },
  { name: "Safari", format: "safari-csv", content: SAFARI, logins: AT_A, warnings: [NOTES, TOTP] },
  {
    name: "Safari, zipped",
    format: "safari-csv",
    content: zip({ "History.json": { history: [] }, "Passwörter.csv": SAFARI }),
    logins: AT_A,
    warnings: [NOTES, TOTP, /not History\.json/],
  },
  {
    name: "Bitwarden CSV",
    format: "bitwarden-csv",
    content: `folder,favorite,type,name,notes,fields,reprompt,login_uri,login_username,login_password,login_totp\n,,login,Shop,,"pin: 1\npuk: 2",0,"${A},androidapp://com.example,b.example",zoë,${P},SEED\n,,note,Memo,text,,0,,,,\n`,
    logins: AT_BOTH,
    skipped: [/^3: .*a note/],
    warnings: [/^App addresses/, TOTP, /^Custom fields/],
  },
  {
    name: "1Password 8",
    format: "1password-csv",
    content: `Title,Url,Username,Password,OTPAuth,Favorite,Archived,Tags,Notes\nShop,${A},zoë,${P},,false,false,,\nOld,${B},u,p,,false,true,,\n`,
    logins: AT_A,
    skipped: [/^3: .*archived/],
  },
  {
    name: "1Password 6",
    format: "1password-csv",
    content: `,ainfo,autosubmit,email,master-password,website,Password,Title,URL,Username\n,x,Default,decoy,decoy,${B},${P},Shop,${A},zoë\n`,
    logins: AT_A,
  },
  {
    name: "LastPass",
    format: "lastpass-csv",
    content: `url,username,password,totp,extra,name,grouping,fav\r\r\n${A},zoë,${P},SEED,,Shop,,0\r\r\nhttp://sn,,,,text,Memo,,0\r\r\nhttp://,u,p,,,Door,,0\r\r\nhttp://group,,,,,,Work,0\r\r\n`,
    logins: AT_A,
    skipped: [/^3: .*a note/, /^4: .*no URL/, /^5: .*folder/],
    warnings: [TOTP],
  },
  {
    name: "KeePass 1",
    format: "keepass-csv",
    content: `"Account","Login Name","Password","Web Site","Comments"\n"Shop","zoë","p,;\\"ä€\\\\x","${A}",""\n`,
    logins: AT_A,
  },
  {
    name: "KeePass 2",
    format: "keepass-csv",
    content: `"Account","Login Name","Password","Web Site","Comments"\n"Shop","zoë",${P},"${A}",""\n`,
    logins: AT_A,
  },
  { name: "Dashlane", format: "dashlane-csv", content: DASHLANE, logins: AT_A, warnings: [NOTES, TOTP] },
  {
    name: "Dashlane, zipped",
    format: "dashlane-csv",
    content: zip({ "payments.csv": "type,cc_number\ncard,1", "credentials.csv": DASHLANE }),
    logins: AT_A,
    warnings: [NOTES, TOTP, /not payments\.csv/],
  },
  {
    name: "Proton Pass CSV",
    format: "protonpass-csv",
    content: `type,name,url,email,username,password,note,totp,createTime,modifyTime,vault\nlogin,Shop,"${A}/, ${B}/",zoë,,${P},,,${SECONDS},${SECONDS},Own\nalias,Mail,,x@y.example,,,,,1,1,Own\n`,
    logins: AT_BOTH,
    skipped: [/^3: .*another kind/],
    created: true,
  },
  {
    name: "NordPass",
    format: "nordpass-csv",
    content: `name,url,additional_urls,username,password,note,cardholdername,cardnumber,email,type\nShop,${A},"[""${B}""]",zoë,${P},,,,,password\nVisa,,,,,,Z,4111,,credit_card\nWork,,,,,,,,,folder\n`,
    logins: AT_BOTH,
    skipped: [/^3: .*card/, /^4: .*folder/],
  },
  {
    name: "Password Exporter",
    format: "password-exporter-csv",
    content: `# Generated by Password Exporter; Export format 1.1; Encrypted: false\nhostname,username,password,formSubmitURL,httpRealm,usernameField,passwordField\n${A},zoë,${P},${A},,,\n`,
    logins: AT_A,
  },
  {
    name: "a spreadsheet of one's own",
    format: "csv",
    content: `Website,E-mail,Pass\na.example,zoë,${P}\nb.example,zoë,\n`,
    logins: AT_A,
    skipped: [/^3: .*no password/],
  },
  {
    name: "Bitwarden JSON",
    format: "bitwarden-json",
    content: BITWARDEN,
    logins: AT_BOTH,
    skipped: [/^2: .*note/, /^3: .*card/, /^4: .*trash/, /^5: /],
    warnings: [/^App addresses and other/, NOTES, TOTP],
    created: true,
  },
  ...[
    ["Proton Pass JSON", PROTON],
    ["Proton Pass, zipped", zip({ "Proton Pass/data.json": PROTON })],
  ].map(([name, content]) => ({
    name,
    format: "protonpass-json",
    content,
    logins: AT_BOTH,
    skipped: [/^2: .*trash/, /^3: .*card/],
    warnings: [NOTES, TOTP],
    created: true,
  })),
  {
    name: "1Password .1pux",
    format: "1pux",
    content: zip({ "export.attributes": {}, "files/a.json": "{", "export.data": ONE_PASSWORD }),
    logins: AT_BOTH,
    skipped: [/^2: .*archived/, /^3: .*note/],
    warnings: [NOTES, TOTP],
    created: true,
  },
  ...[
    ["Credential Exchange", CXF],
    ["Credential Exchange, a bare account", cxfAccount],
  ].map(([name, content]) => ({
    name,
    format: "cxf",
    content,
    logins: AT_BOTH,
    skipped: [/^2: .*passkey/, /^3: .*app login/],
    warnings: [NOTES, TOTP],
    created: true,
  })),
];

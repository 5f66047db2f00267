import { zipSync } from "fflate";
import { A, B, toBytes } from "./read.js";

export const PASSWORD = 'p,;"ä€\\x';
const P = '"p,;""ä€\\x"';
const AT_A = [[A, "zoë", PASSWORD]];
const AT_BOTH = [...AT_A, [B, "zoë", PASSWORD]];
const [SECONDS, ISO] = [1_600_000_000, "2020-09-13T12:26:40.000Z"];

export const zip = (files, options) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, toBytes(content)])), options);

/** An archive as `[bytes, gap, bytes]`, where `gap` bytes before its directory stand for attachments. */
export function zipWithGap(files, gap) {
  const archive = Buffer.from(zip(files));
  const offsetField = archive.length - 6;
  const directoryStart = archive.readUInt32LE(offsetField);
  archive.writeUInt32LE(directoryStart + gap, offsetField);
  return [[...archive.subarray(0, directoryStart)], gap, [...archive.subarray(directoryStart)]];
}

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

export const ENPASS = {
  folders: [],
  items: [
    {
      category: "login",
      title: "Shop",
      createdAt: SECONDS,
      trashed: 0,
      note: "note",
      fields: [
        { type: "username", value: "" },
        { type: "email", value: "zoë" },
        { type: "password", value: "deleted", deleted: 1 },
        { type: "password", value: PASSWORD, value_updated_at: SECONDS },
        { type: "url", value: A },
        { type: "url", value: B },
        { type: "totp", value: "SEED" },
        { type: "password", label: "PIN", value: "1234" },
      ],
    },
    { category: "creditcard" },
    { category: "login", trashed: 1 },
  ],
};

export const KEEPER = {
  shared_folders: [],
  records: [
    {
      $type: "login",
      login: "zoë",
      password: PASSWORD,
      login_url: A,
      custom_fields: { "$url::1": B, "$oneTimeCode::1": "otpauth://totp/x", "$text:PIN:1": "1234" },
    },
    { $type: "bankCard" },
  ],
};

const pifLogin = {
  typeName: "webforms.WebForm",
  location: A,
  createdAt: SECONDS,
  secureContents: {
    URLs: [{ url: A }, { url: B }],
    fields: [
      { designation: "username", value: "zoë" },
      { designation: "password", value: PASSWORD },
      { type: "C", name: "remember", value: "✓" },
    ],
    sections: [
      {
        fields: [
          { n: "TOTP_1", v: "SEED" },
          { n: "a", t: "PIN", v: "1234" },
        ],
      },
    ],
  },
};
const PIF = [pifLogin, { ...pifLogin, trashed: true }, { typeName: "system.folder.Regular" }]
  .map((item) => `${JSON.stringify(item)}\r\n***5642bee8-a5ff-11dc-8314-0800200c9a66***\r\n`)
  .join("");

const keePassEntry = (strings) =>
  `<Entry><Times><CreationTime>${ISO}</CreationTime></Times>${Object.entries(strings)
    .map(([key, value]) => `<String><Key>${key}</Key><Value ProtectInMemory="True">${value}</Value></String>`)
    .join("")}</Entry>`;
export const KEEPASS_XML = `<?xml version="1.0" encoding="utf-8"?>
<KeePassFile><Meta><RecycleBinUUID>BIN</RecycleBinUUID></Meta><Root><Group><UUID>TOP</UUID>
${keePassEntry({ UserName: "zo&#235;", Password: PASSWORD, URL: A, KP2A_URL_1: B, otp: "SEED", PIN: "1234" })}
<Group><UUID>BIN</UUID><Name>Кошик</Name><Group>${keePassEntry({ Password: "p", URL: A })}</Group></Group>
</Group></Root></KeePassFile>`;

const DASHLANE = `username,username2,username3,title,password,note,url,category,otpUrl\n,zoë,,Shop,${P},note,${A},,otpauth://totp/x\n`;
const SAFARI = `Title,URL,Username,Password,Notes,OTPAuth\na.example (zoë),${A}/,zoë,${P},note,otpauth://totp/x\n`;
const [NOTES, TOTP, PIN] = [/^Notes are not/, /^TOTP secrets/, /^Custom fields.*: "PIN" \(row/];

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
    warnings: [/second username/, /: "ainfo", "master-password", "website" \(row 2\)/],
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
    name: "RoboForm",
    format: "roboform-csv",
    content: `Name,Url,MatchUrl,Login,Pwd,Note,Folder,RfFieldsV2\nShop,${A},${B},zoë,${P},,/,"User ID$,,,txt,zoë","Password$,,,pwd,${P.slice(1)},"PIN,,,pwd,1234"\n`,
    logins: AT_BOTH,
    warnings: [PIN],
  },
  {
    name: "an older RoboForm",
    format: "roboform-csv",
    content: `Name,Url,Login,Pwd,Note,Folder,Rf_fields\nShop,${A},zoë,${P},,/,User ID$:txt:zoë,"Password$:pwd:${P.slice(1)}\n`,
    logins: AT_A,
  },
  {
    name: "Keeper CSV",
    format: "keeper-csv",
    content: `Home,Memo,,,,note,\n,Shop,zoë,${P},${A},,,TFC:Keeper,otpauth://totp/x,PIN,1234\n`,
    logins: AT_A,
    skipped: [/^1: .*no URL/],
    warnings: [/no header.*Keeper/, TOTP, PIN],
  },
  {
    name: "Keeper JSON",
    format: "keeper-json",
    content: KEEPER,
    logins: AT_BOTH,
    skipped: [/^2: .*card/],
    warnings: [TOTP, /"\$text:PIN:1"/],
  },
  {
    name: "Enpass 6 CSV",
    format: "enpass-csv",
    content: `Door,Username,u,*Password,p,Website,\nShop,Username,,E-mail,zoë,*Password,${P},Website,${A},Website,b.example,*PIN,1234,a note\n`,
    logins: AT_BOTH,
    skipped: [/^1: .*no URL/],
    warnings: [NOTES, /"\*PIN"/],
  },
  {
    name: "Enpass 5 CSV",
    format: "enpass-csv",
    content: `"Title","Field","Value","Field","Value",.........,"Note"\nShop,Benutzername,zoë,Passwort,${P},URL,${A},\n`,
    logins: AT_A,
  },
  {
    name: "Enpass JSON",
    format: "enpass-json",
    content: ENPASS,
    logins: AT_BOTH,
    skipped: [/^2: .*card/, /^3: .*trash/],
    warnings: [NOTES, TOTP, PIN],
    created: true,
  },
  {
    name: "1PIF",
    format: "1pif",
    content: PIF,
    logins: AT_BOTH,
    skipped: [/^2: .*trash/, /^3: .*folder/],
    warnings: [TOTP, PIN],
    created: true,
  },
  {
    name: "KeePass XML",
    format: "keepass-xml",
    content: KEEPASS_XML,
    logins: AT_BOTH,
    skipped: [/^2: .*trash/],
    warnings: [TOTP, PIN],
    created: true,
  },
  {
    name: "Synology C2",
    format: "synology-csv",
    content: `Login_URLs,Login_URL_Match_Rules,Login_Username,Login_Password,Login_TOTP,Display_Name,Tag,Tag_Color,Favorite,Notes,Others\n"${A}\n${B}",tld-plus-one,zoë,${P},SEED,Shop,,,,,"{""Custom"":[1]}"\n`,
    logins: AT_BOTH,
    warnings: [TOTP, /"Others"/],
  },
  {
    name: "Zoho Vault",
    format: "zoho-csv",
    content: `Password Name,Description,Password URL,SecretData,Notes,CustomData,Tags,Classification,Favorite,TOTP,Folder Name\nShop,,${A},"SecretType:Web Account\nUser Name:zoë\nPassword:${P.slice(1, -1)}\nPIN:1234\n",,,,P,0,,Home,\n`,
    logins: AT_A,
    warnings: [PIN],
  },
  {
    name: "Zoho Vault's general CSV",
    format: "zoho-csv",
    content: `"Secret Name","Secret URL","Notes"\nShop,${A},,zoë,${P},1234\n`,
    logins: AT_A,
    warnings: [/^Custom fields/],
  },
  {
    name: "Proton Pass CSV, with a site that only autofillUrls has",
    format: "protonpass-csv",
    content: `type,name,url,autofillUrls,email,username,password,createTime,modifyTime\nlogin,Shop,${A},"[{""url"":""${B}"",""mode"":6}]",,zoë,${P},,\n`,
    logins: AT_BOTH,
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
    warnings: [NOTES, TOTP, /^Custom fields/, /^Attachments/],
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

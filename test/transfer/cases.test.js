// Files that once gave a wrong login, or lost a value without a word; and each fault's kind in other formats.
import { describe, expect, test } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";
import { writeLogins } from "../../src/transfer/index.js";
import { BITWARDEN, CXF, ENPASS, KEEPASS_XML, KEEPER, ONE_PASSWORD, PROTON } from "./support/exports.js";
import { A, B, fixture, H, read, refusal, skips, triples } from "./support/read.js";

const C = "https://c.example";
const ANN = [A, "ann", "pw-one"];
const readCase = (name) => read(fixture(`cases/${name}`));
const matching = (patterns = []) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each(
  Object.entries({
    "enpass6.csv": { logins: [ANN, [B, "bob", "pw-two"], [C, "cy", "pw-three"]] },
    "password-exporter-percent.csv": { logins: [[A, "r&d", 'a&b%c"d<e>']] },
    "keepassxc-username-reference.csv": {
      logins: [[B, "{REF:U@I:00112233445566778899AABBCCDDEEFF}", "pw-one"]],
      warnings: [/^Usernames that are KeePass references/],
    },
    "padded-rows-plain-header.csv": {},
    "blur-undefined.csv": { logins: [], skipped: [/no URL/, /no URL/] },
    "bitwarden-archived.csv": { logins: [], skipped: [/archived/] },
    "roboform.csv": { warnings: [/^TOTP/] },
    "proton-autofill-urls.json": {
      logins: [ANN, [B, "ann", "pw-one"], [C, "ann", "pw-two"]],
      warnings: [/name no site/],
    },
    "proton-email-and-username.csv": { warnings: [/second username.*email/] },
    "myki-totp-notes.csv": { warnings: [/^Notes/, /^TOTP/] },
    "1pux-second-secret.json": { warnings: [/^Custom fields.*"pin"/] },
    "bitwarden-attachment.zip": { warnings: [/^Attachments/] },
    "keepassxc-several-urls.csv": { logins: [ANN, [B, "ann", "pw-one"]] },
    "enpass.json": {},
    "onepassword.1pif": {},
    "keeper.json": {},
    "synology.csv": {},
    "german-header.csv": {},
    "passman-empty-fields.csv": {},
  }),
)("%s gives its logins, and accounts for the rest", (name, { logins = [ANN], skipped, warnings }) => {
  const result = readCase(name);
  expect(triples(result)).toEqual(logins);
  expect(skips(result)).toEqual(matching(skipped));
  expect(result.warnings).toEqual(matching(warnings));
});

describe("a later edit does not make a password newer", () => {
  test("so Bitwarden's password from 2020 does not replace one from 2023", async () => {
    const api = createMemoryLogins();
    await api.import(readCase("bitwarden-never-changed.before.csv").logins);
    const { rows } = await api.import(readCase("bitwarden-never-changed.json").logins, { onConflict: "newer" });
    expect(rows).toMatchObject([{ result: "conflict" }]);
    expect(await api.search()).toMatchObject([{ password: "current-2023" }]);
  });

  const [made, changed, edited] = [1_500_000_000, 1_600_000_000, 1_700_000_000];
  const onePassword = (passwordHistory) => {
    const item = { categoryUuid: "001", createdAt: made, updatedAt: edited, overview: { url: A } };
    return { accounts: [{ vaults: [{ items: [{ ...item, details: { password: "p", passwordHistory } }] }] }] };
  };
  const proton = { createTime: made, modifyTime: edited, data: { content: { urls: [A], password: "p" } } };
  const credentials = [{ type: "basic-auth", password: { value: "p" } }];
  test.each([
    ["KeePassXC", `Group,Title,${H},Last Modified,Created\n,,${A},u,p,${edited},${made}`, made],
    ["a plain table", `${H},note,modified\n${A},u,p,,${edited}`, undefined],
    ["a table, unless it has nothing else to edit", `${H},modified\n${A},u,p,${edited}`, edited],
    ["Proton Pass", { vaults: { a: { items: [proton] } } }, made],
    [
      "Credential Exchange",
      { items: [{ creationAt: made, modifiedAt: edited, scope: { urls: [A] }, credentials }] },
      made,
    ],
    ["1Password", onePassword([]), made],
    ["1Password, with a history", onePassword([{ value: "old", time: changed }]), changed],
  ])("in %s", (_, content, seconds) => {
    expect(read(content).logins[0].timePasswordChanged).toBe(seconds && seconds * 1000);
  });
});

test.each([BITWARDEN, PROTON])("types and states that a converter made text are read alike (%#)", (root) => {
  const converted = JSON.stringify(root, (_, value) => (typeof value === "number" ? String(value) : value));
  expect(read(converted)).toEqual(read(root));
});

test("an app's login comes back from our CSV", () => {
  const { logins } = readCase("export-android-origin.json");
  expect(triples(read(writeLogins(logins, "csv")))).toEqual([["android://com.example.app", "ann", "pw-one"]]);
});

test("a formula after a line break is refused", () => {
  expect(() => writeLogins(readCase("export-formula-after-line-break.json").logins, "csv")).toThrow(/formula/);
});

test.each([
  `Website,${A},Username,ann,Password,pw\nWebsite,${B},Username,bob,Password,pw`,
  "Website,a.example,Username,ann,Password,pw\nWebsite,b.example,Username,bob,Password,pw",
  `site,user,password,${A}\nhost,bob,pw,${B}`,
])("a row of data is never taken for the header: %j", (content) => {
  expect(refusal(content)).toMatchObject({ code: "unsupported" });
});

test("a header whose names fall where Enpass has its labels is still a header", () => {
  const result = read(`Title,Username,Notes,*Password,Group,URL,Tags\nShop,ann,,pw-one,,${A},`);
  expect(triples(result)).toEqual([ANN]);
});

test("a line in a note is not taken for the header", () => {
  const result = read(`,Shop,ann,pw-one,${A},"old:\nurl;username;password\nb.example;u;p\n",\n,Mail,ann,pw-one,${B},,`);
  expect(triples(result)).toEqual([ANN, [B, "ann", "pw-one"]]);
});

test.each([
  "Titel;Benutzername;Kennwort;Webseite",
  "Titre;Nom d’utilisateur;Mot de passe;Site Web",
  "Título;Usuario;Contraseña;Sitio web",
  "Titolo;Nome utente;Password;Sito web",
  "Nome;Nome de usuário;Senha;Endereço",
  "Naam;Gebruikersnaam;Wachtwoord;Webadres",
])("the header %s is known", (header) => {
  expect(read(`${header}\nShop;ann;pw-one;${A}`)).toMatchObject({
    logins: [{ origin: A, username: "ann", password: "pw-one" }],
    warnings: [],
  });
});

test.each([
  ["Archived", "WAHR", "FALSCH", /archived/],
  ["deletedDate", "2024-01-01", "", /trash/],
  ["trashed", "1", "0", /trash/],
  ["state", "Archived", "active", /archived/],
  ["Folder", "Root/Lixeira/Old", "Trash talk", /trash/],
])("in any table, %s = %s leaves an entry out, and %j does not", (column, gone, live, reason) => {
  const result = read(`${H},${column}\n${B},u,p,${gone}\n${ANN},${live}`);
  expect([triples(result), skips(result)]).toEqual([[ANN], matching([reason])]);
});

describe.each([
  ["Bitwarden", BITWARDEN, (root) => root.items[0]],
  ["Proton Pass", PROTON, (root) => root.vaults.one.items[0]],
  ["1Password", ONE_PASSWORD, (root) => root.accounts[0].vaults[0].items[0]],
  ["Credential Exchange", CXF, (root) => root.accounts[0].items[0]],
  ["Enpass", ENPASS, (root) => root.items[0]],
  ["Keeper", KEEPER, (root) => root.records[0]],
])("in the JSON of %s", (_, original, firstItem) => {
  function readWith(fields, pick = firstItem) {
    const root = structuredClone(original);
    Object.assign(pick(root), fields);
    return read(root);
  }

  test("an unknown field is named if it holds a value, and its value is not shown", () => {
    const added = { spare: { code: "hunter2" }, blank: [{ a: "", b: null }] };
    const newWarnings = ({ warnings }) => warnings.filter((warning) => !read(original).warnings.includes(warning));
    expect(newWarnings(readWith(added))).toEqual(matching([/^[^"]*: "spare" \(row 1\)\.$/]));
    expect(newWarnings(readWith(added, (root) => root))).toEqual(matching([/^[^"]*: "spare"\.$/]));
  });

  test("an archived item is left out", () => {
    expect(skips(readWith({ archived: true }))[0]).toMatch(/^1: It is archived/);
  });
});

test.each([
  ["an inner JSON field", { items: [{ login: { uris: [{ uri: A }], password: "p", pin: 7 } }] }, /"login\.pin"/],
  ["an XML element", KEEPASS_XML.replace("<Times>", "<OverrideURL>x</OverrideURL><Times>"), /"OverrideURL"/],
  ["a column", `${H},Recovery code,empty\n${A},u,p,x,{}`, /: "Recovery code" \(row 2\)/],
  ["a second URL after a query", `name,${H}\nx,"${A}/?a,${B}",u,p`, /URL.*query.*row 2/],
  ["a URL of one word", `${H}\nrouter,u,p`, /one word.*row 2/],
  ["a password that a spreadsheet rounded", `${H}\n${A},u,1.23457E+15`, /^Passwords.*spreadsheet/],
  ["a password that a spreadsheet ran", `${H}\n${A},u,#NAME?`, /^Passwords.*spreadsheet/],
  ["an escaped username", `${H}\n${A},r&amp;d,p`, /^Usernames with &amp;/],
  ["an escape with no first line to explain it", `hostname,password,formSubmitURL,httpRealm\n${A},a%26b,,`, /%26/],
])("%s is warned of", (_, content, warning) => {
  expect(read(content).warnings).toContainEqual(expect.stringMatching(warning));
});

test("percent escapes are undone once, and only in Password Exporter's files", () => {
  const table = `hostname,username,password,formSubmitURL,httpRealm\n${A},u,%2526%41,,`;
  const passwordUnder = (line) => read(`${line}\n${table}`).logins[0].password;
  expect(passwordUnder('"# Generated by Password Exporter"," Export format 1.1"," Encrypted: false",,')).toBe("%26%41");
  expect(passwordUnder("# Generated by Password Backup Tool; Export format 2.0; Encrypted: false")).toBe("%2526%41");
});

describe("Bitwarden's history", () => {
  const MADE = "2020-01-01T00:00:00Z";
  const LATER = "2025-01-01T00:00:00Z";
  function readHistory(password, { passwordRevisionDate = null, ...rest } = {}) {
    const login = { username: "ann", password: "stale", passwordRevisionDate, uris: [{ uri: A }] };
    const passwordHistory = [{ password, lastUsedDate: LATER }];
    return read({ encrypted: false, items: [{ type: 1, creationDate: MADE, login, passwordHistory, ...rest }] });
  }

  test("does not let a changed hidden field make a stale password win", async () => {
    const api = createMemoryLogins();
    await api.import(read(`${H},timePasswordChanged\n${A},ann,current,2023-01-01`).logins);
    const { logins, warnings } = readHistory("PIN: 1234");
    expect(logins[0].timePasswordChanged).toBe(Date.parse(MADE));
    expect(logins[0].history).toBeUndefined();
    expect(warnings).toEqual(["Earlier values of hidden fields are not imported (row 1)."]);
    expect((await api.import(logins, { onConflict: "newer" })).rows).toMatchObject([{ result: "conflict" }]);
  });

  test("gives an undated item no date from a hidden field", () => {
    expect(readHistory("PIN: 1234", { creationDate: null }).logins[0].timePasswordChanged).toBeUndefined();
  });

  test("keeps an earlier password with a colon, unless a field has that name", () => {
    const changed = { passwordRevisionDate: LATER };
    expect(readHistory("a: b", changed).logins[0].history).toMatchObject([{ password: "a: b" }]);
    expect(readHistory("a: b", { ...changed, fields: [{ name: "a" }] }).warnings).toEqual(matching([/hidden fields/]));
  });

  test("is dated no later than the password", () => {
    expect(readHistory("old").logins[0].history).toEqual([{ password: "old", replacedAt: Date.parse(MADE) }]);
  });
});

describe("among several secrets", () => {
  function readEnpass(secrets) {
    const fields = Object.entries(secrets).map(([label, value]) => ({ type: "password", label, value }));
    return read({ items: [{ category: "login", fields: [{ type: "url", value: A }, ...fields] }] });
  }

  test.each([
    [{ "Security answer": "rex", Password: "p" }, /^Custom fields.*"Security answer"/],
    [{ PIN: "1", Passwort: "p" }, /^Custom fields.*"PIN"/],
    [{ Salasana: "p" }, /taken for the password.*"Salasana"/],
  ])("Enpass's %j gives the password, and a warning", (secrets, warning) => {
    const result = readEnpass(secrets);
    expect([triples(result), result.warnings]).toEqual([[[A, "", "p"]], matching([warning])]);
  });

  test.each([
    ["Enpass's JSON", () => readEnpass({ Password: "", "Transaction password": "1234" })],
    ["Enpass's JSON in another language", () => readEnpass({ Salasana: "", PIN: "1234" })],
    ["Enpass's CSV", () => read(`Bank,Username,ann,*Password,,*Pass,1234,Website,${A}`)],
    ["Zoho Vault", () => read(`Secret URL,SecretData\n${A},"Password:\nPass:1234"`)],
  ])("none stands in for an empty password in %s", (_, readFile) => {
    const result = readFile();
    expect([result.logins, skips(result)]).toEqual([[], matching([/no password/])]);
  });
});

describe("an Enpass row with no address is not the header", () => {
  const ROUTER = '"Router","Username","admin","Password","secret","URL",""';
  test.each([
    ["alone", ROUTER, []],
    ["above another such row", `${ROUTER}\nWifi,Username,x,Password,q,URL,fritzbox`, [["https://fritzbox", "x", "q"]]],
    ["above a card", `${ROUTER}\nVisa,Holder,Ann,*PIN,1234,Bank,Big`, []],
    ["above other labels", `${ROUTER}\nShop,E-mail,,Login,ann,*Password,pw-one,Website,${A}`, [ANN]],
    [
      "if its values are names too",
      `Account,Username,user,Password,password,URL,\nShop,Login,ann,*Pass,pw-one,Website,${A}`,
      [ANN],
    ],
  ])("%s", (_, content, logins) => {
    const result = read(content);
    expect([result.format, triples(result), skips(result)[0]]).toEqual(["enpass-csv", logins, "1: It has no URL."]);
  });

  test("but a header of that shape above addresses is one", () => {
    expect(triples(read(`Firm,Username,Desk,Password,Hint,URL,Owner\nShop,ann,,pw-one,,${A},`))).toEqual([ANN]);
  });
});

test.each([H, "Title,Username,Notes,Password,Group,URL,Tags\n\n"])("the header %j alone is warned of", (header) => {
  expect(read(header)).toMatchObject({ logins: [], skipped: [], warnings: ["A header has no rows below it (row 1)."] });
});

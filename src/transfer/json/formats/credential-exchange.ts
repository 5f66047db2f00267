import { LEFT_OUT, reasonForType, type Entry } from "../../entry.js";
import { MAX_SITES } from "../../sites.js";
import { unknownFields, type JsonFormat, type Known } from "../format.js";
import { list, object, objects, text } from "../values.js";

const LOGIN = "basic-auth";
const KNOWN_TYPES = [LOGIN, "note", "totp", "passkey", "file"];
const KNOWN_IN_LOGIN: Known = ["type username password"];
const ACCOUNT_FIELDS = "id username email fullName icon collections items";
const MAX_TYPES = 100;

export const credentialExchange: JsonFormat = {
  format: "cxf",
  items(root) {
    if (!Array.isArray(root.accounts)) {
      // 1Password and Dashlane write one account, with no header around it.
      return list(root.items).some((item) => object(item).credentials) ? list(root.items) : undefined;
    }
    const accounts = objects(root.accounts);
    const isExchange = root.exporterRpId || accounts.some(({ items }) => items);
    return isExchange ? accounts.flatMap(({ items }) => list(items)) : undefined;
  },
  knownInRoot: [`version exporterRpId exporterDisplayName timestamp ${ACCOUNT_FIELDS}`, { accounts: [ACCOUNT_FIELDS] }],
  knownInItem: ["id creationAt modifiedAt title subtitle favorite tags credentials", { scope: ["urls androidApps"] }],
  /** An item with several passwords gives an entry for each. */
  toEntries(item) {
    const credentials = objects(item.credentials);
    const types = [...new Set(credentials.map(({ type }) => text(type)))].slice(0, MAX_TYPES);
    if (!types.includes(LOGIN)) {
      return [{ leftOut: reasonForType(types[0] ?? "") ?? LEFT_OUT.other, title: item.title, urls: [] }];
    }
    const scope = object(item.scope);
    const apps = list(scope.androidApps).length ? ["android://"] : [];
    const shared: Entry = {
      title: item.title,
      urls: [...list(scope.urls).slice(0, MAX_SITES + 1), ...apps],
      timeCreated: item.creationAt,
      custom: types.filter((type) => !KNOWN_TYPES.includes(type)).map((name) => ({ name, value: true })),
      dropped: {
        notes: types.includes("note"),
        totp: types.includes("totp"),
        passkeys: types.includes("passkey"),
        attachments: types.includes("file"),
      },
    };
    return credentials
      .filter(({ type }) => type === LOGIN)
      .map((login) => ({
        ...shared,
        username: object(login.username).value,
        password: object(login.password).value,
        unread: unknownFields(login, KNOWN_IN_LOGIN, "credentials"),
      }));
  },
};

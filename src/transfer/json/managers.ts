import type { Fields } from "../../logins/input.js";
import { LEFT_OUT, reasonForType, type Entry } from "../entry.js";
import { list, object, objects, text } from "./values.js";

/** Another program's JSON export. */
export interface JsonFormat {
  format: string;
  /** The file's items, or undefined if it is not in this format. */
  items(root: Fields): unknown[] | undefined;
  toEntry(item: Fields): Entry;
}

const BITWARDEN_TYPES: Record<number, string> = { 1: "login", 2: "note", 3: "card", 4: "identity" };
/** A URI whose `match` is one of these is a regular expression, or a site where the login must never be filled. */
const BITWARDEN_NOT_A_SITE: unknown[] = [4, 5];

const bitwarden: JsonFormat = {
  format: "bitwarden-json",
  items: (root) =>
    Array.isArray(root.items) &&
    ("encrypted" in root || "folders" in root || "collections" in root || root.items.some((item) => object(item).login))
      ? root.items
      : undefined,
  toEntry(item) {
    const login = object(item.login);
    const type = typeof item.type === "number" ? BITWARDEN_TYPES[item.type] : item.login ? "login" : undefined;
    return {
      leftOut: item.deletedDate
        ? LEFT_OUT.trashed
        : item.archivedDate
          ? LEFT_OUT.archived
          : reasonForType(type ?? "other"),
      title: item.name,
      urls: objects(login.uris).map(({ uri, match }) => (BITWARDEN_NOT_A_SITE.includes(match) ? false : uri)),
      username: login.username,
      password: login.password,
      timeCreated: item.creationDate,
      timePasswordChanged: login.passwordRevisionDate ?? item.revisionDate,
      history: objects(item.passwordHistory).map((old) => ({ password: old.password, replacedAt: old.lastUsedDate })),
      dropped: {
        notes: item.notes,
        totp: login.totp,
        fields: list(item.fields).length,
        passkeys: list(login.fido2Credentials).length,
        attachments: list(item.attachments).length,
      },
    };
  },
};

const PROTON_TRASHED = 2;

const protonPass: JsonFormat = {
  format: "protonpass-json",
  items: ({ vaults }) =>
    vaults && !Array.isArray(vaults)
      ? objects(Object.values(object(vaults))).flatMap(({ items }) => list(items))
      : undefined,
  toEntry(item) {
    const data = object(item.data);
    const [metadata, content, extras] = [object(data.metadata), object(data.content), objects(data.extraFields)];
    return {
      leftOut: item.state === PROTON_TRASHED ? LEFT_OUT.trashed : reasonForType(text(data.type)),
      title: metadata.name,
      urls: list(content.urls),
      username: content.itemUsername || content.username || content.itemEmail,
      password: content.password,
      timeCreated: item.createTime,
      timePasswordChanged: item.modifyTime,
      dropped: {
        notes: metadata.note,
        totp: content.totpUri || extras.some(({ type }) => type === "totp"),
        fields: extras.some(({ type }) => type !== "totp"),
        passkeys: list(content.passkeys).length,
        attachments: list(item.files).length,
      },
    };
  },
};

const ONE_PASSWORD_TYPES: Record<number, string> = { 1: "login", 2: "card", 3: "note", 4: "identity", 5: "password" };

const onePassword: JsonFormat = {
  format: "1pux",
  items(root) {
    const accounts = objects(root.accounts);
    if (!accounts.some(({ vaults }) => vaults)) return undefined;
    return accounts.flatMap(({ vaults }) => objects(vaults)).flatMap(({ items }) => list(items));
  },
  toEntry(wrapped) {
    // Early exports put each item in an object of its own.
    const item = object(wrapped.item ?? wrapped);
    const [details, overview] = [object(item.details), object(item.overview)];
    const designated = (name: string): unknown =>
      objects(details.loginFields).find(({ designation, value }) => designation === name && value)?.value;
    const extras = objects(details.sections).flatMap(({ fields }) => objects(fields).map(({ value }) => object(value)));
    const type = ONE_PASSWORD_TYPES[Number(text(item.categoryUuid))] ?? "other";
    return {
      leftOut: item.trashed ? LEFT_OUT.trashed : item.state === "archived" ? LEFT_OUT.archived : reasonForType(type),
      title: overview.title,
      urls: [overview.url].concat(objects(overview.urls).map(({ url }) => url)),
      username: designated("username"),
      password: designated("password") ?? details.password,
      timeCreated: item.createdAt,
      timePasswordChanged: item.updatedAt,
      history: objects(details.passwordHistory).map(({ value, time }) => ({ password: value, replacedAt: time })),
      dropped: {
        notes: details.notesPlain,
        totp: extras.some(({ totp }) => totp),
        fields: extras.some((value) => !("totp" in value) && Object.values(value).some(Boolean)),
        attachments: details.documentAttributes,
      },
    };
  },
};

const credentialExchange: JsonFormat = {
  format: "cxf",
  items(root) {
    if (!Array.isArray(root.accounts)) {
      // 1Password and Dashlane write one account, with no header around it.
      return list(root.items).some((item) => object(item).credentials) ? cxfItems([root]) : undefined;
    }
    const accounts = objects(root.accounts);
    return root.exporterRpId || accounts.some(({ items }) => items) ? cxfItems(accounts) : undefined;
  },
  toEntry(item) {
    const [scope, login] = [object(item.scope), object(item.login)];
    const types = item.types as string[];
    const known = ["basic-auth", "note", "totp", "passkey", "file"];
    return {
      leftOut: item.login ? undefined : (reasonForType(types[0] ?? "") ?? LEFT_OUT.other),
      title: item.title,
      urls: list(scope.urls).concat(list(scope.androidApps).length ? ["android://"] : []),
      username: object(login.username).value,
      password: object(login.password).value,
      timeCreated: item.creationAt,
      timePasswordChanged: item.modifiedAt,
      dropped: {
        notes: types.includes("note"),
        totp: types.includes("totp"),
        fields: types.some((type) => !known.includes(type)),
        passkeys: types.includes("passkey"),
        attachments: types.includes("file"),
      },
    };
  },
};

/** An item with several passwords counts as one item for each. */
function cxfItems(accounts: Fields[]): Fields[] {
  return accounts
    .flatMap(({ items }) => objects(items))
    .flatMap(({ title, scope, creationAt, modifiedAt, credentials }) => {
      const types = [...new Set(objects(credentials).map(({ type }) => text(type)))].slice(0, 100);
      const logins = objects(credentials).filter(({ type }) => type === "basic-auth");
      return (logins.length ? logins : [undefined]).map((login) => ({
        title,
        scope,
        creationAt,
        modifiedAt,
        types,
        login,
      }));
    });
}

export const JSON_FORMATS = [onePassword, credentialExchange, protonPass, bitwarden];

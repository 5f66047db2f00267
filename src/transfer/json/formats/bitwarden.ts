import { NOT_A_SITE, reasonForType } from "../../entry.js";
import type { JsonFormat } from "../format.js";
import { code, list, object, objects } from "../values.js";

const TYPES: Record<number, string> = { 1: "login", 2: "note", 3: "card", 4: "identity" };
/** A URI whose `match` is one of these is a regular expression, or a site where the login must never be filled. */
const NOT_SITE_MATCHES = [4, 5];

export const bitwarden: JsonFormat = {
  format: "bitwarden-json",
  items(root) {
    if (!Array.isArray(root.items)) return undefined;
    const hasMark = "encrypted" in root || "folders" in root || "collections" in root;
    return hasMark || root.items.some((item) => object(item).login) ? root.items : undefined;
  },
  knownInRoot: ["encrypted folders collections items"],
  knownInItem: [
    "id organizationId folderId collectionIds type name notes favorite reprompt fields attachments key " +
      "creationDate revisionDate passwordHistory object",
    { login: ["username password passwordRevisionDate totp uris fido2Credentials autofillOnPageLoad"] },
  ],
  toEntries(item) {
    const login = object(item.login);
    const typeByShape = item.login ? "login" : undefined;
    const type = item.type == null ? typeByShape : TYPES[code(item.type)];
    const entry = {
      leftOut: reasonForType(type ?? "other"),
      title: item.name,
      urls: objects(login.uris).map(({ uri, match }) => (NOT_SITE_MATCHES.includes(code(match)) ? NOT_A_SITE : uri)),
      username: login.username,
      password: login.password,
      timeCreated: item.creationDate,
      timePasswordChanged: login.passwordRevisionDate,
      history: objects(item.passwordHistory).map((old) => ({ password: old.password, replacedAt: old.lastUsedDate })),
      custom: objects(item.fields).map(({ name, value }) => ({ name, value })),
      dropped: {
        notes: item.notes,
        totp: login.totp,
        passkeys: list(login.fido2Credentials).length,
        attachments: list(item.attachments).length,
      },
    };
    return [entry];
  },
};

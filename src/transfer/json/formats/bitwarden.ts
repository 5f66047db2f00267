import type { Fields } from "../../../logins/input.js";
import { NOT_A_SITE, reasonForType } from "../../entry.js";
import { readTime } from "../../times.js";
import type { JsonFormat } from "../format.js";
import { code, list, object, objects, text } from "../values.js";

const TYPES: Record<number, string> = { 1: "login", 2: "note", 3: "card", 4: "identity" };
/** A URI whose `match` is one of these is a regular expression, or a site where the login must never be filled. */
const NOT_SITE_MATCHES = [4, 5];

/**
 * Bitwarden puts a hidden field's earlier value among the earlier passwords, as "name: value". The field may be gone,
 * but no password was replaced after the present one was set.
 */
function isFieldChange({ password, lastUsedDate }: Fields, fieldNames: Set<unknown>, passwordDate: unknown): boolean {
  const nameEnd = text(password).indexOf(": ");
  if (nameEnd < 1) return false;
  const isLater = (readTime(lastUsedDate) || 0) > (readTime(passwordDate) || 0);
  return isLater || fieldNames.has(text(password).slice(0, nameEnd));
}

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
    const custom = objects(item.fields).map(({ name, value }) => ({ name, value }));
    const fieldNames = new Set(custom.map(({ name }) => name));
    const passwordDate = login.passwordRevisionDate || item.creationDate;
    const changes = objects(item.passwordHistory);
    const history = changes.filter((change) => !isFieldChange(change, fieldNames, passwordDate));
    const entry = {
      leftOut: reasonForType(type ?? "other"),
      title: item.name,
      urls: objects(login.uris).map(({ uri, match }) => (NOT_SITE_MATCHES.includes(code(match)) ? NOT_A_SITE : uri)),
      username: login.username,
      password: login.password,
      timeCreated: item.creationDate,
      timePasswordChanged: passwordDate,
      history: history.map((old) => ({ password: old.password, replacedAt: old.lastUsedDate })),
      custom,
      dropped: {
        notes: item.notes,
        totp: login.totp,
        fieldHistory: changes.length - history.length,
        passkeys: list(login.fido2Credentials).length,
        attachments: list(item.attachments).length,
      },
    };
    return [entry];
  },
};

import { LEFT_OUT, NOT_A_SITE, reasonForType } from "../../entry.js";
import type { JsonFormat } from "../format.js";
import { code, isObject, list, object, objects, text } from "../values.js";

const TRASHED = 2;
/** Default, exact host, starts with, and exact URL. The others are never (2), pattern (4) and regular expression (5). */
const SITE_MODES = [0, 1, 3, 6];

/** The plain `urls` has only those of `autofillUrls` that are in the default mode. */
export function autofillSites(autofillUrls: unknown): unknown[] {
  return objects(autofillUrls).map(({ url, mode = 0 }) => (SITE_MODES.includes(code(mode)) ? url : NOT_A_SITE));
}

export const protonPass: JsonFormat = {
  format: "protonpass-json",
  items: ({ vaults }) =>
    isObject(vaults) ? objects(Object.values(vaults)).flatMap(({ items }) => list(items)) : undefined,
  knownInRoot: ["version userId encrypted vaults"],
  knownInItem: [
    "itemId shareId state contentFormatVersion createTime modifyTime pinned files shareCount",
    {
      data: [
        "type extraFields",
        {
          metadata: ["name note itemUuid"],
          content: ["itemUsername username itemEmail password urls autofillUrls totpUri passkeys"],
        },
      ],
    },
  ],
  toEntries(item) {
    const data = object(item.data);
    const metadata = object(data.metadata);
    const content = object(data.content);
    const extras = objects(data.extraFields);
    const entry = {
      leftOut: code(item.state) === TRASHED ? LEFT_OUT.trashed : reasonForType(text(data.type)),
      title: metadata.name,
      urls: list(content.urls).concat(autofillSites(content.autofillUrls)),
      username: content.itemUsername,
      otherUsernames: [content.username, content.itemEmail],
      password: content.password,
      timeCreated: item.createTime,
      custom: extras
        .filter(({ type }) => type !== "totp")
        .map((extra) => ({ name: extra.fieldName, value: extra.data })),
      dropped: {
        notes: metadata.note,
        totp: content.totpUri || extras.some(({ type }) => type === "totp"),
        passkeys: list(content.passkeys).length,
        attachments: list(item.files).length,
      },
    };
    return [entry];
  },
};

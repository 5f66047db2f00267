import { reasonForType, type Entry } from "../../entry.js";
import { MAX_SITES } from "../../sites.js";
import type { JsonFormat } from "../format.js";
import { list, object, text } from "../values.js";

/** Reads custom fields, in JSON or CSV. A typed one is named `$type`, or `$type:label:number`. */
export function completeFromKeeperFields(entry: Entry, fields: { name: string; value: unknown }[]): void {
  entry.custom = [];
  for (const { name, value } of fields) {
    const [type] = name.split(":", 1);
    if (type === "$url") entry.urls.push(...[value].flat().slice(0, MAX_SITES + 1));
    else if (type === "$oneTimeCode" || name === "TFC:Keeper") entry.dropped = { ...entry.dropped, totp: value };
    else if (type === "$passkey") entry.dropped = { ...entry.dropped, passkeys: value };
    else if (type !== "$type") entry.custom.push({ name, value });
  }
}

export const keeper: JsonFormat = {
  format: "keeper-json",
  items(root) {
    if (!Array.isArray(root.records)) return undefined;
    const isKeeper = "shared_folders" in root || list(root.records).some((item) => object(item).login_url);
    return isKeeper ? root.records : undefined;
  },
  knownInRoot: ["shared_folders records"],
  knownInItem: [
    "uid title $type login password login_url notes custom_fields folders attachments schema last_modified",
  ],
  toEntries(item) {
    // Any type of record can have a site and a password.
    const isLogin = item.login_url && item.password;
    const entry: Entry = {
      leftOut: isLogin ? undefined : reasonForType(text(item.$type)),
      title: item.title,
      urls: [item.login_url],
      username: item.login,
      password: item.password,
      dropped: { notes: item.notes, attachments: item.attachments },
    };
    const fields = Object.entries(object(item.custom_fields)).map(([name, value]) => ({ name, value }));
    completeFromKeeperFields(entry, fields);
    return [entry];
  },
};

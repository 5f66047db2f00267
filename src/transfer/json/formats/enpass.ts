import { findPasswordField } from "../../csv/labels.js";
import { reasonForType } from "../../entry.js";
import { unknownFields, type JsonFormat, type Known } from "../format.js";
import { list, object, objects, text } from "../values.js";

/** Items of other categories, such as a router or a bank account, are logins if they have a URL and a password. */
const NOT_LOGINS = ["creditcard", "note", "identity"];
const READ_TYPES: unknown[] = ["url", "username", "email", "totp", "section"];
const KNOWN_IN_FIELD: Known = ["type label value history order uid sensitive deleted updated_at value_updated_at"];

export const enpass: JsonFormat = {
  format: "enpass-json",
  items: ({ items }) => (list(items).some((item) => object(item).category) ? list(items) : undefined),
  knownInRoot: ["folders items custom_icons"],
  knownInItem: [
    "uuid title subtitle category category_name template_type note fields attachments folders favorite icon " +
      "auto_submit createdAt updated_at",
  ],
  toEntries(item) {
    const present = objects(item.fields).filter(({ deleted }) => !deleted);
    const fields = present.filter(({ value }) => value);
    const valuesOf = (wanted: string): unknown[] =>
      fields.filter(({ type }) => type === wanted).map(({ value }) => value);
    // Security answers and transaction passwords have this type too.
    const secrets = present.filter(({ type }) => type === "password");
    const labelled = findPasswordField(secrets, ({ label }) => text(label));
    const password = labelled ?? secrets[0] ?? {};
    const category = text(item.category);
    const entry = {
      leftOut: NOT_LOGINS.includes(category) ? reasonForType(category) : undefined,
      title: item.title,
      urls: valuesOf("url"),
      otherUsernames: [...valuesOf("username"), ...valuesOf("email")],
      password: password.value,
      doubtfulLabel: labelled ? undefined : text(password.label),
      timeCreated: item.createdAt,
      timePasswordChanged: password.value_updated_at,
      history: objects(password.history).map((old) => ({ password: old.value, replacedAt: old.updated_at })),
      custom: fields
        .filter(({ type }) => !READ_TYPES.includes(type))
        .map(({ label, value }) => ({ name: label, value })),
      unread: unknownFields(fields, KNOWN_IN_FIELD, "fields"),
      dropped: { notes: item.note, totp: valuesOf("totp"), attachments: item.attachments },
    };
    return [entry];
  },
};

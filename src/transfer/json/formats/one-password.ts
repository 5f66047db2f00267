import type { Fields } from "../../../logins/input.js";
import { NOT_A_SITE, reasonForType, type Entry, type NamedValue } from "../../entry.js";
import type { JsonFormat } from "../format.js";
import { list, object, objects, text } from "../values.js";

const CATEGORIES: Record<number, string> = { 1: "login", 2: "card", 3: "note", 4: "identity", 5: "password" };
const PIF_TYPES = new Map([
  ["webforms.WebForm", "login"],
  ["passwords.Password", "password"],
  ["securenotes.SecureNote", "note"],
  ["wallet.financial.CreditCard", "card"],
  ["identities.Identity", "identity"],
  ["system.folder.Regular", "folder"],
  ["system.folder.SavedSearch", "folder"],
]);
/** Buttons and checkboxes of the saved form. */
const CONTROLS: unknown[] = ["B", "I", "C"];

/** Reads the fields of the saved form, which both formats write alike. */
function readForm(fields: Fields[]): Pick<Entry, "username" | "password"> & { custom: NamedValue[] } {
  const designated = (name: string): unknown =>
    fields.find(({ designation, value }) => designation === name && value)?.value;
  const typed = fields.filter((field) => !CONTROLS.includes(field.fieldType ?? field.type));
  return {
    username: designated("username"),
    password: designated("password"),
    custom: typed.map(({ name, value }) => ({ name, value })),
  };
}

function readSites(urls: unknown): unknown[] {
  return objects(urls).map(({ url, mode }) => (mode === "never" ? NOT_A_SITE : url));
}

function readHistory(history: unknown): Entry["history"] {
  return objects(history).map(({ value, time }) => ({ password: value, replacedAt: time }));
}

function sectionFields(sections: unknown): Fields[] {
  return objects(sections).flatMap(({ fields }) => objects(fields));
}

export const onePux: JsonFormat = {
  format: "1pux",
  items(root) {
    const accounts = objects(root.accounts);
    if (!accounts.some(({ vaults }) => vaults)) return undefined;
    const items = accounts.flatMap(({ vaults }) => objects(vaults)).flatMap((vault) => list(vault.items));
    // Early exports put each item in an object of its own.
    return items.map((item) => object(item).item ?? item);
  },
  knownInRoot: ["", { accounts: ["attrs", { vaults: ["attrs items"] }] }],
  knownInItem: [
    "uuid favIndex createdAt updatedAt state categoryUuid",
    {
      details: ["loginFields notesPlain sections passwordHistory password documentAttributes htmlForm"],
      overview: ["title subtitle ainfo url urls tags icons ps pbe pgrng watchtowerExclusions"],
    },
  ],
  toEntries(item) {
    const details = object(item.details);
    const overview = object(item.overview);
    const form = readForm(objects(details.loginFields));
    const extras = sectionFields(details.sections).map(({ title, value }) => ({ name: title, value: object(value) }));
    // The main URL is in the list too, where it has its mode.
    const isListed = objects(overview.urls).some(({ url }) => url === overview.url);
    const entry = {
      leftOut: reasonForType(CATEGORIES[Number(text(item.categoryUuid))] ?? "other"),
      title: overview.title,
      urls: [isListed ? undefined : overview.url, ...readSites(overview.urls)],
      username: form.username,
      password: form.password ?? details.password,
      timeCreated: item.createdAt,
      history: readHistory(details.passwordHistory),
      custom: [
        ...form.custom,
        { name: "password", value: details.password },
        ...extras.filter(({ value }) => !("totp" in value)),
      ],
      dropped: {
        notes: details.notesPlain,
        totp: extras.some(({ value }) => value.totp),
        attachments: details.documentAttributes,
      },
    };
    return [entry];
  },
};

/** A `.1pif` file has a line like this after each item. */
export const PIF_SEPARATOR = /^[ \t]*\*\*\*[\da-f-]{36}\*\*\*[ \t]*$/m;

/** Makes one JSON text of a `.1pif` file's items, with the lines where they were. */
export function joinPifItems(content: string): string {
  const items = content.replace(new RegExp(PIF_SEPARATOR, "gm"), ",").trimEnd();
  return `{"pifItems":[${items.endsWith(",") ? items.slice(0, -1) : items}]}`;
}

export const onePif: JsonFormat = {
  format: "1pif",
  items: ({ pifItems }) => (Array.isArray(pifItems) ? pifItems : undefined),
  knownInRoot: ["pifItems"],
  knownInItem: [
    "uuid keyID typeName title location locationKey folderUuid faveIndex tags scope securityLevel contentsHash " +
      "createdAt updatedAt txTimestamp openContents",
    {
      secureContents: [
        "fields URLs password passwordHistory notesPlain sections htmlAction htmlMethod htmlName htmlID",
      ],
    },
  ],
  toEntries(item) {
    const contents = object(item.secureContents);
    const form = readForm(objects(contents.fields));
    const extras = sectionFields(contents.sections);
    const isTotp = (field: Fields): boolean => text(field.n).startsWith("TOTP_");
    const entry = {
      leftOut: reasonForType(PIF_TYPES.get(text(item.typeName)) ?? "other"),
      title: item.title,
      urls: [item.location, ...readSites(contents.URLs)],
      username: form.username,
      password: form.password ?? contents.password,
      timeCreated: item.createdAt,
      history: readHistory(contents.passwordHistory),
      custom: [
        ...form.custom,
        { name: "password", value: contents.password },
        ...extras.filter((field) => !isTotp(field)).map((field) => ({ name: field.t, value: field.v })),
      ],
      dropped: { notes: contents.notesPlain, totp: extras.some((field) => isTotp(field) && field.v) },
    };
    return [entry];
  },
};

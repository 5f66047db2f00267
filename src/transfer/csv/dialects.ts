import { LEFT_OUT, reasonForType } from "../entry.js";

/** A column's name in lower case, with letters and digits only. */
export function columnKey(name: string | null): string {
  return (name ?? "")
    .slice(0, 100)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The names that each value's column may have, as keys. The first that a file has is used, so decoys come last. */
export const COLUMNS = {
  url: "url loginuri origin hostname loginurl uri urls website websiteurl webaddress siteurl site domain host link",
  username: "username loginusername loginname user login userid email emailaddress account",
  password: "password loginpassword pass passwd pwd",
  title: "title name account",
  id: "guid",
  httpRealm: "httprealm realm",
  formActionOrigin: "formactionorigin formsubmiturl",
  usernameField: "usernamefield",
  passwordField: "passwordfield",
  timeCreated: "timecreated created createtime createdat createddate datecreated creationdate creationtime",
  timeLastUsed: "timelastused lastused",
  timePasswordChanged: "timepasswordchanged lastmodified modifytime modified modifieddate updated updatedat",
  timesUsed: "timesused",
  notes: "notes note extra comments comment",
  totp: "totp logintotp otpauth otpurl otpsecret otp",
  fields: "fields customfields",
};

export type Field = keyof typeof COLUMNS;
/** Gives a row's cell by its column's key, or "". */
type CellOf = (key: string) => string;

export interface Dialect {
  format: string;
  /** The keys of the columns that mark a file as this dialect. */
  marks: string;
  /** Why a row is not a login to import. */
  leftOut?(cell: CellOf): string | false | undefined;
  /** The row's username where the usual column is empty. */
  otherUsername?(cell: CellOf): string;
  /** A list of further URLs. */
  otherUrls?(cell: CellOf): string;
  /** The URL cell may list several. */
  listsUrls?: boolean;
  backslashEscapes?: boolean;
  inMilliseconds?: boolean;
}

const RECYCLE_BIN = /(^|\/)(Recycle Bin|Papierkorb|Corbeille|Papelera( de reciclaje)?|Cestino|Prullenbak)(\/|$)/i;

/** The first whose marks a header has is the file's dialect. */
export const DIALECTS: Dialect[] = [
  { format: "firefox-csv", marks: "httprealm formactionorigin", inMilliseconds: true },
  { format: "password-exporter-csv", marks: "hostname formsubmiturl httprealm" },
  {
    format: "bitwarden-csv",
    marks: "loginuri loginpassword",
    listsUrls: true,
    leftOut: (cell) => reasonForType(cell("type")),
  },
  {
    format: "lastpass-csv",
    marks: "extra grouping",
    leftOut: (cell) => cell("url") === "http://group" && LEFT_OUT.folder,
  },
  {
    format: "1password-csv",
    marks: "otpauth archived",
    leftOut: (cell) => /true/i.test(cell("archived")) && LEFT_OUT.archived,
  },
  { format: "1password-csv", marks: "ainfo autosubmit" },
  { format: "safari-csv", marks: "title otpauth" },
  {
    format: "keepassxc-csv",
    marks: "group title",
    leftOut: (cell) => RECYCLE_BIN.test(cell("group")) && LEFT_OUT.trashed,
  },
  { format: "keepass-csv", marks: "account loginname website", backslashEscapes: true },
  {
    format: "dashlane-csv",
    marks: "username2 username3",
    otherUsername: (cell) => cell("username2") || cell("username3"),
  },
  {
    format: "protonpass-csv",
    marks: "type createtime modifytime",
    listsUrls: true,
    leftOut: (cell) => reasonForType(cell("type")),
    otherUsername: (cell) => cell("email"),
  },
  {
    format: "nordpass-csv",
    marks: "cardholdername cardnumber",
    leftOut: (cell) => reasonForType(cell("type")) ?? (!!cell("cardnumber") && LEFT_OUT.card),
    otherUrls: (cell) => cell("additionalurls").replace(/[[\]"\\]/g, ""),
  },
  { format: "chrome-csv", marks: "name url username password" },
  { format: "csv", marks: "", listsUrls: true, otherUsername: (cell) => cell("email") },
];

import { LEFT_OUT } from "../entry.js";
import { splitUrls } from "../sites.js";
import type { Dialect } from "./dialect.js";
import { keeper } from "./formats/keeper.js";
import { protonPass } from "./formats/proton-pass.js";
import { roboForm } from "./formats/roboform.js";
import { zohoGeneral, zohoVault } from "./formats/zoho.js";

export const PLAIN: Dialect = { format: "csv", marks: "", listsUrls: true };

/** The first whose marks a header has is the file's dialect. */
const DIALECTS: Dialect[] = [
  { format: "firefox-csv", marks: "httprealm formactionorigin", isFromVault: true },
  { format: "password-exporter-csv", marks: "hostname formsubmiturl httprealm" },
  { format: "bitwarden-csv", marks: "loginuri loginpassword", listsUrls: true, hasTypes: true },
  { format: "synology-csv", marks: "loginurls loginpassword", listsUrls: true },
  {
    format: "lastpass-csv",
    marks: "extra grouping",
    complete(entry, { cell }) {
      if (cell("url") === "http://group") entry.leftOut = LEFT_OUT.folder;
    },
  },
  { format: "1password-csv", marks: "otpauth archived" },
  { format: "1password-csv", marks: "ainfo autosubmit" },
  { format: "safari-csv", marks: "title otpauth" },
  { format: "keepassxc-csv", marks: "group title" },
  { format: "keepass-csv", marks: "account loginname website", backslashEscapes: true },
  { format: "dashlane-csv", marks: "username2 username3", otherUsernames: "username2 username3" },
  protonPass,
  {
    format: "nordpass-csv",
    marks: "cardholdername cardnumber",
    reads: "additionalurls",
    hasTypes: true,
    complete(entry, { cell }) {
      if (cell("cardnumber")) entry.leftOut ??= LEFT_OUT.card;
      entry.urls = entry.urls.concat(splitUrls(cell("additionalurls").replace(/[[\]"\\]/g, "")));
    },
  },
  roboForm,
  keeper,
  zohoVault,
  { format: "zoho-csv", marks: "passwordname passwordurl" },
  { format: "chrome-csv", marks: "name url username password" },
];

/** The dialect of a header whose columns have these keys. */
export function dialectOf(keys: string[]): Dialect {
  if (keys.filter(Boolean).join(" ") === zohoGeneral.marks) return zohoGeneral;
  return DIALECTS.find(({ marks }) => marks.split(" ").every((key) => keys.includes(key))) ?? PLAIN;
}

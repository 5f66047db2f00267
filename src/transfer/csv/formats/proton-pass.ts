import { NOT_A_SITE } from "../../entry.js";
import { autofillSites } from "../../json/formats/proton-pass.js";
import type { Dialect } from "../dialect.js";

/** Room for the most URLs that an entry may have. */
const MAX_LIST_LENGTH = 1_000_000;

function readAutofillUrls(cell: string): unknown[] {
  if (cell.length > MAX_LIST_LENGTH) return [NOT_A_SITE];
  try {
    return autofillSites(JSON.parse(cell));
  } catch {
    return [NOT_A_SITE];
  }
}

export const protonPass: Dialect = {
  format: "protonpass-csv",
  marks: "type createtime modifytime",
  reads: "autofillurls",
  listsUrls: true,
  hasTypes: true,
  complete(entry, { cell }) {
    if (cell("autofillurls")) entry.urls = entry.urls.concat(readAutofillUrls(cell("autofillurls")));
  },
};

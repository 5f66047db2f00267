import { completeFromKeeperFields } from "../../json/formats/keeper.js";
import { looksLikeAddress } from "../../sites.js";
import type { Dialect } from "../dialect.js";
import { inPairs } from "../labels.js";
import type { Cell } from "../rows.js";

/** Keeper's export has these columns, and no header. */
export const KEEPER_HEADER = "Folder,Title,Login,Password,Website Address,Notes,Shared Folder,Custom Fields".split(",");
const URL_PLACE = KEEPER_HEADER.indexOf("Website Address");
const LEAST_CELLS = KEEPER_HEADER.indexOf("Custom Fields");

export const keeper: Dialect = {
  format: "keeper-csv",
  marks: "login websiteaddress sharedfolder",
  tail: "customfields customfield1name",
  complete: (entry, { tail }) => completeFromKeeperFields(entry, inPairs(tail)),
};

/** Whether the first rows of a file with no header have Keeper's shape. */
export function looksLikeKeeper(rows: Cell[][]): boolean {
  const urls = rows.map((cells) => cells[URL_PLACE]).filter(Boolean);
  const addresses = urls.filter(looksLikeAddress);
  const firstUrl = rows[0]?.[URL_PLACE];
  const startsWithHeader = Boolean(firstUrl) && !looksLikeAddress(firstUrl);
  return !startsWithHeader && addresses.length > urls.length / 2 && rows.every(({ length }) => length >= LEAST_CELLS);
}

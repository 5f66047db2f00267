import { unescape } from "node:querystring";

/** The name of a collection's file, which providers write into its path with `_` and two hex digits for an odd byte. */
export function collectionName(path: string): string {
  const encoded = path.slice(path.lastIndexOf("/") + 1);
  return unescape(encoded.replace(/_([0-9a-f]{2})/gi, "%$1"));
}

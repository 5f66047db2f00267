import { getDomain } from "tldts";

/** A host's registrable domain by the Public Suffix List, private suffixes included. Null for an IP address. */
export function baseDomain(host: string): string | null {
  return getDomain(host, { allowPrivateDomains: true });
}

import { getDomain } from "tldts";

/**
 * A host's registrable domain by the Public Suffix List, private suffixes included. It never throws: an IP address,
 * or any other text that has no such domain, gives null.
 *
 * @example
 * installLogins({ baseDomain }); // for acceptDifferentSubdomains
 * baseDomain("login.example.co.uk"); // "example.co.uk"
 */
export function baseDomain(host: string): string | null {
  return getDomain(host, { allowPrivateDomains: true });
}

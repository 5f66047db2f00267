/** Why another part of the extension opened this page, if one did. A reload forgets it. */
export const arrival = location.hash.slice(1) as "" | "keyring" | "key-missing";

if (arrival) history.replaceState(null, "", location.pathname);

export const PRIMARY = "correct horse battery";

/** A form login whose password begins with `secret-`, so that a test can look for any in a page. */
export function formLogin(site, username, more) {
  return { origin: `https://${site}`, formActionOrigin: "", username, password: `secret-${site}`, ...more };
}

export function manyLogins(count) {
  return Array.from({ length: count }, (_, index) => formLogin(`site${index}.example`, `user${index}`));
}

/** Against `formLogin("bank.example", "ada")` and `formLogin("mail.example", "ada")`, each row ends differently. */
export const MIXED_CSV = [
  "name,url,username,password,note",
  "Bank,https://bank.example/login,ada,secret-from-file,",
  "Mail,https://mail.example,ada,secret-mail.example,",
  "Shop,https://shop.example,ada,secret-shop,a note",
  "Wiki,https://wiki.example,ada,,",
].join("\n");

export const CONTEXTS = ["the background", "a page", "a content script"];

/** Opens one of `CONTEXTS`. A content script is at `site.origin`. */
export function openContext(driver, site, context) {
  if (context === "the background") return driver.background;
  return context === "a page" ? driver.openPage() : driver.openContent(site.page());
}

export async function openEveryContext(driver, site) {
  const realms = [];
  for (const context of CONTEXTS) realms.push(await openContext(driver, site, context));
  return realms;
}

export function loginAt(origin, username = "alice", fields = {}) {
  return { origin, httpRealm: "Staff", username, password: `password of ${username}`, ...fields };
}

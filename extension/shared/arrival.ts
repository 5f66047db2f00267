import browser from "webextension-polyfill";

/** Why another part of the extension opens the manager. */
type Arrival = "settings" | "lock";

export async function openManagerFor(reason: Arrival): Promise<void> {
  await browser.tabs.create({ url: `manager.html#${reason}` });
}

/** In the manager: gives the reason once, so that a reload forgets it. */
export function takeArrival(): Arrival | undefined {
  const reason = location.hash.slice(1);
  if (reason) history.replaceState(null, "", location.pathname);
  return reason === "settings" || reason === "lock" ? reason : undefined;
}

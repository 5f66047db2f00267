// Types `chrome.logins` for users of @types/chrome.
import type { Logins } from "webext-logins";

declare global {
  namespace chrome {
    const logins: Logins;
  }
}

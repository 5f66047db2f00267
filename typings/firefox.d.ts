// Types `browser.logins` for users of @types/firefox-webext-browser.
import type { Logins } from "webext-logins";

declare global {
  namespace browser {
    const logins: Logins;
  }
}

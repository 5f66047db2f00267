// Types `browser.logins` for users of @types/webextension-polyfill.
import type { Logins } from "webext-logins";

declare module "webextension-polyfill" {
  const logins: Logins;
  interface Browser {
    logins: Logins;
  }
}

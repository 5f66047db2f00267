// Types `browser.logins` for users of WXT and @wxt-dev/browser.
import type { Logins } from "webext-logins";

declare module "@wxt-dev/browser" {
  namespace Browser {
    export const logins: Logins;
  }
}

import { installLogins } from "webext-logins/background";
import { defineBackground } from "wxt/utils/define-background";

export default defineBackground(() => {
  installLogins();
});

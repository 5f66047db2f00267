import { render, type ComponentChild } from "preact";
import { defineLoginsElements } from "webext-logins/ui";
import { logins } from "./logins.js";
import { restartForKeyring } from "./restart.js";
import { t } from "./text.js";

export function mount(page: ComponentChild): void {
  document.documentElement.lang = t("language");
  document.title = t("extensionName");
  defineLoginsElements(logins);
  document.addEventListener("logins-restart", (event) => {
    event.preventDefault();
    void restartForKeyring();
  });
  render(page, document.body);
}

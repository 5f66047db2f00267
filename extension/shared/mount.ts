import { render, type ComponentChild } from "preact";
import { t } from "./text.js";

export function mount(page: ComponentChild): void {
  document.documentElement.lang = t("language");
  document.title = t("extensionName");
  render(page, document.body);
}

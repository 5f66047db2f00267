import type { Context, Setup, View } from "../context.js";
import { paragraph } from "../controls/basics.js";
import { h, setChildren } from "../controls/dom.js";
import { gateView } from "../gate/gate.js";
import { t } from "../text.js";
import { KeyringSection } from "./keyring.js";
import { PasskeySection } from "./passkeys.js";
import { ProtectionSection } from "./protection.js";
import { RoamingSection } from "./roaming.js";
import type { Section } from "./section.js";

function enabledSections(context: Context, setup: Setup): Section[] {
  const sections: Section[] = [new ProtectionSection(context), new PasskeySection(context)];
  if (setup.keyring) sections.push(new KeyringSection(context));
  if (setup.roaming) sections.push(new RoamingSection(context));
  return sections;
}

/** A lock drops the sections, and with them whatever was typed. */
function sectionsView(context: Context): View {
  const element = h("div", { part: "settings", class: "themed stack" });
  let sections: Section[] | undefined;

  function render(): void {
    const { status, setup } = context;
    if (status?.state !== "unlocked" || !setup) {
      const isLocked = status && status.state !== "unlocked";
      sections = undefined;
      setChildren(element, isLocked && paragraph(t("lockedNote")));
      return;
    }
    if (!sections) {
      sections = enabledSections(context, setup);
      element.replaceChildren(...sections.map((section) => section.element));
    }
    for (const section of sections) section.render(status, setup);
  }
  return { element, render };
}

/** In a page that has no gate, the settings bring their own, so that they can always be unlocked. */
export function settingsView(context: Context): View {
  const sections = sectionsView(context);
  const root = context.host.getRootNode() as ParentNode;
  if (root.querySelector("logins-gate") ?? document.querySelector("logins-gate")) return sections;

  const gate = gateView(context, sections.element);
  function render(): void {
    sections.render();
    gate.render();
  }
  return { element: gate.element, render };
}

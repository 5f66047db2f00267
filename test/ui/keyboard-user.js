/* global kit */
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import axe from "axe-core";
import { expect } from "../support/fixtures.js";

/** Runs in the page, and sets `kit`: what a person sees there, through shadow roots and slots. */
function installKit() {
  function* rendered(node) {
    yield node;
    const children = node.assignedNodes?.() ?? (node.shadowRoot ?? node).childNodes;
    for (const child of children) if (!child.hidden) yield* rendered(child);
  }
  const all = () => [...rendered(document.body)];
  const nameOf = (control) => (control.labels?.[0] ?? control).textContent.trim();
  const controls = () => all().filter((node) => node.matches?.("a, button, input, select") && node.checkVisibility());
  function focused() {
    let element = document.activeElement;
    while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
    return element;
  }
  const named = (name) => controls().find((control) => nameOf(control) === name);
  globalThis.kit = {
    named,
    focusedName: () => nameOf(focused()),
    names: () => controls().map(nameOf),
    text: () =>
      all()
        .filter((node) => node instanceof Text && node.parentElement?.localName !== "script")
        .map((node) => node.data)
        .join(" "),
    /** Positive if the control comes after the focus. */
    distanceTo: (name) => all().indexOf(named(name)) - all().indexOf(focused()),
  };
}

/** Someone who uses a page of Playwright's or puppeteer's with the keyboard alone, in a window as narrow as a popup. */
export async function keyboardUser(browser, realm) {
  const { page } = realm;
  const { keyboard } = page;
  const size = { width: 320, height: 600 };
  if (browser.name === "chromium") await page.setViewportSize(size);
  else await page.evaluate((width) => (document.documentElement.style.width = `${width}px`), size.width);
  await page.bringToFront();
  await page.evaluate(installKit);
  await page.evaluate(axe.source);
  const text = () => page.evaluate(() => kit.text());
  const names = () => page.evaluate(() => kit.names());

  async function tabTo(name) {
    await expect.poll(names).toContain(name);
    for (let presses = 0; presses < 40; presses++) {
      const distance = await page.evaluate((name) => kit.distanceTo(name), name);
      if (distance === 0) return;
      if (distance < 0) await keyboard.down("Shift");
      await keyboard.press("Tab");
      if (distance < 0) await keyboard.up("Shift");
    }
    throw new Error(`The Tab key does not reach "${name}".`);
  }

  async function press(name, key = "Enter") {
    await tabTo(name);
    await keyboard.press(key);
  }

  async function fill(values) {
    for (const [label, value] of Object.entries(values)) {
      await tabTo(label);
      await page.evaluate((label) => kit.named(label).select(), label);
      await keyboard.type(value);
    }
  }

  async function saveScreenshot(state) {
    mkdirSync(process.env.SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${state}.png`), fullPage: true });
  }

  async function expectAccessible() {
    const faults = await page.evaluate(async (width) => {
      const { violations } = await window.axe.run("logins-gate, logins-settings", { preload: false });
      const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      return document.body.scrollWidth > width ? [...found, "too wide"] : found;
    }, size.width);
    expect(faults).toEqual([]);
  }

  return {
    page,
    text,
    names,
    press,
    fill,
    focusedName: () => page.evaluate(() => kit.focusedName()),
    sees: (words) => expect.poll(text).toContain(words),
    tick: (name) => press(name, " "),

    async submit(values) {
      await fill(values);
      await keyboard.press("Enter");
    },

    /** Waits for a state, and checks that it fits and passes axe. With SCREENSHOTS set, saves it in that folder. */
    async reaches(state, words) {
      await expect.poll(text, { message: state }).toContain(words);
      for (const colorScheme of browser.name === "chromium" ? ["dark", "light"] : [undefined]) {
        if (colorScheme) await page.emulateMedia({ colorScheme });
        await expectAccessible();
        if (colorScheme && process.env.SCREENSHOTS) await saveScreenshot(`${colorScheme}-${state}`);
      }
    },
  };
}

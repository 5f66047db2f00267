import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import type { LoginInput } from "../src/logins/types.js";
import { browserEnvironment } from "../src/testing/browser-home.js";
import { ExtensionBrowser } from "../src/testing/extension-browser.js";
import { buildExtension } from "./build-extension.js";

// Makes docs/images/manager.png or, with --icons, the extension's PNG icons from its SVG.

const DAY = 86_400_000;
const START = Date.UTC(2025, 2, 14, 12);
const SHARED_PASSWORD = "invented-and-reused";

/** Invented, under names that are reserved for examples. */
const ACCOUNTS: [origin: string, username: string, more?: Partial<LoginInput>][] = [
  ["https://bank.example", "40417729"],
  ["https://books.example", "reader@mail.example", { password: SHARED_PASSWORD }],
  ["https://cloud.example", "admin"],
  ["https://dav.example", "backup", { formActionOrigin: null, httpRealm: "WebDAV" }],
  ["https://forum.example", "night-owl", { password: SHARED_PASSWORD }],
  ["https://git.example", "release-bot"],
  ["https://mail.example", "reader@mail.example"],
  ["https://news.example", "reader@mail.example"],
  ["https://railway.example", "reader@mail.example"],
  ["https://tickets.example", "front-row"],
  ["https://video.example", "family"],
  ["addon:weather", "forecast", { formActionOrigin: null, httpRealm: "API token" }],
];

const LOGINS = ACCOUNTS.map(([origin, username, more], index) => ({
  origin,
  username,
  formActionOrigin: "",
  password: `invented-${index}`,
  timeCreated: START + index * 9 * DAY,
  timePasswordChanged: START + (200 + index) * DAY,
  timeLastUsed: START + (400 + index) * DAY,
  timesUsed: 12 + index * 7,
  history: [{ password: "invented-earlier", replacedAt: START + (200 + index) * DAY }],
  ...more,
}));

async function drawIcons(page: Page): Promise<void> {
  const svg = await readFile("extension/icons/icon.svg", "utf8");
  await page.setContent(`<body style="display: grid; margin: 0">${svg}`);
  for (const size of [16, 32, 48, 128]) {
    await page.setViewportSize({ width: size, height: size });
    await page.screenshot({ path: `extension/icons/${size}.png`, omitBackground: true, scale: "css" });
  }
}

async function drawManager(page: Page, { logins, extensionId }: ExtensionBrowser): Promise<void> {
  await logins.import(LOGINS);
  await logins.protect({ mode: "password", password: "an invented primary password" });
  await page.goto(`chrome-extension://${extensionId}/manager.html`);
  await page.getByRole("option", { name: "books.example" }).click();
  await page.getByText("1 earlier password").waitFor();
  await page.screenshot({ path: "docs/images/manager.png" });
  console.log("Wrote docs/images/manager.png");
}

const scratch = await mkdtemp(join(tmpdir(), "webext-logins-screenshot-"));
await buildExtension(scratch);
const browser = new ExtensionBrowser({
  extension: join(scratch, "chromium"),
  profile: join(scratch, "profile"),
  env: browserEnvironment(join(scratch, "home")),
  viewport: { width: 1120, height: 660 },
  deviceScaleFactor: 1.5,
  locale: "en-US",
  timezoneId: "UTC",
});
try {
  const page = await (await browser.start()).newPage();
  await (process.argv.includes("--icons") ? drawIcons(page) : drawManager(page, browser));
} finally {
  await browser.close();
  await rm(scratch, { recursive: true, force: true });
}

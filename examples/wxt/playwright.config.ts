import { defineConfig } from "@playwright/test";
import type { LoginsTestOptions } from "webext-logins/playwright";

export default defineConfig<LoginsTestOptions>({
  testDir: "e2e",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  use: { extensionPath: ".output/chrome-mv3" },
});

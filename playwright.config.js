import { defineConfig } from "@playwright/test";

const only = (name, other) => ({ name, use: { browserKind: name }, testIgnore: `**/*.${other}.spec.*` });

export default defineConfig({
  testDir: "test",
  testMatch: "**/*.spec.{js,ts}",
  projects: [only("chromium", "firefox"), only("firefox", "chromium")],
  workers: 2,
  retries: 0,
  forbidOnly: !!process.env.CI,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: "list",
});

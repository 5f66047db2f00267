import { defineConfig } from "@playwright/test";

/** Their specs are run by `npm run test:setups`, and not by `npm test`. */
export const SLOW_FOLDERS = "**/test/{setups,examples,compat,faults,threats,lifetime,manager}";

/** One project for each browser. Each leaves out the other's own tests, and the files that match `ignored`. */
export function projects(ignored = []) {
  const only = (name, other) => ({
    name,
    use: { browserKind: name },
    testIgnore: [`**/*.${other}.spec.*`, ...ignored],
  });
  return [only("chromium", "firefox"), only("firefox", "chromium")];
}

export default defineConfig({
  testDir: "test",
  testMatch: "**/*.spec.{js,ts}",
  projects: projects([`${SLOW_FOLDERS}/**`]),
  workers: 2,
  retries: 0,
  forbidOnly: !!process.env.CI,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: "list",
});

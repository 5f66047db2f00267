import { defineConfig } from "@playwright/test";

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
  // Those are slow, and have a command of their own.
  projects: projects(["**/test/{setups,examples,compat,faults,threats,lifetime,manager}/**"]),
  workers: 2,
  retries: 0,
  forbidOnly: !!process.env.CI,
  timeout: 240_000,
  expect: { timeout: 60_000 },
  reporter: "list",
});

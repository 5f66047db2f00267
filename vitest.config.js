import { configDefaults, defineConfig } from "vitest/config";

/** Tests that pack the package, or put it into projects of their own. */
export const SETUPS = [
  "test/{setups,package,examples}/*.test.js",
  "test/browser/users-tests.test.js",
  "test/manager/package.test.js",
];

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    // Those are slow or need further programs, and have commands of their own.
    exclude: [...configDefaults.exclude, "test/desktops/**", ...SETUPS],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});

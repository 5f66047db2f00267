import { defineConfig } from "vitest/config";
import { SETUPS } from "../../vitest.config.js";

export default defineConfig({
  // A hook may have to pack the package and install a bundler.
  test: { include: SETUPS, testTimeout: 240_000, hookTimeout: 900_000, maxWorkers: 2 },
});

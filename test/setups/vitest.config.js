import { defineConfig } from "vitest/config";

export default defineConfig({
  // A hook may have to pack the package and install a bundler.
  test: { include: ["test/setups/*.test.js"], testTimeout: 240_000, hookTimeout: 900_000, maxWorkers: 2 },
});

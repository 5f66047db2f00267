import { defineConfig } from "vitest/config";

export default defineConfig({
  // A hook may have to install Wine and a Node for Windows.
  test: { include: ["test/desktops/*.test.js"], testTimeout: 120_000, hookTimeout: 900_000, maxWorkers: 2 },
});

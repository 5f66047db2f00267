import { defineConfig } from "@playwright/test";
import base, { projects, SLOW_FOLDERS } from "../../playwright.config.js";

export default defineConfig({
  ...base,
  testDir: "..",
  testMatch: `${SLOW_FOLDERS}/*.spec.js`,
  outputDir: "../../test-results",
  projects: projects(),
});

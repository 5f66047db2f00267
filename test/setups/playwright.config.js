import { defineConfig } from "@playwright/test";
import base, { projects } from "../../playwright.config.js";

export default defineConfig({
  ...base,
  testDir: "..",
  testMatch: "**/test/{setups,examples,compat,faults,threats,lifetime,manager}/*.spec.js",
  outputDir: "../../test-results",
  projects: projects(),
});

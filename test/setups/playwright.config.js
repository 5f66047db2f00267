import { defineConfig } from "@playwright/test";
import base, { projects } from "../../playwright.config.js";

export default defineConfig({ ...base, testDir: ".", outputDir: "../../test-results", projects: projects() });

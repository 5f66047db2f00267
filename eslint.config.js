import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** Each folder of src/, and the folders it may import. */
const LAYERS = {
  logins: [],
  "public-suffix": [],
  protocol: ["logins"],
  transfer: ["logins"],
  client: ["logins", "protocol"],
  vault: ["logins"],
  sync: ["logins", "protocol", "vault"],
  background: ["logins", "protocol", "vault", "sync", "client"],
  secrets: ["logins", "protocol", "client"],
  passkey: ["logins", "protocol", "client"],
  ui: ["logins", "client", "passkey"],
  argon2: ["logins"],
  roaming: ["logins", "protocol", "vault", "sync", "background", "argon2", "secrets"],
  legacy: ["logins", "client"],
  host: ["logins", "protocol"],
  setup: ["logins", "protocol", "host"],
  "firefox-profile": ["logins", "transfer"],
  cli: ["logins", "protocol", "transfer", "host", "setup", "firefox-profile"],
  testing: ["logins", "protocol", "public-suffix", "client", "vault", "background", "secrets", "host", "setup", "cli"],
};
const NODE_LAYERS = ["host", "setup", "firefox-profile", "cli", "testing"];

const restrict = (files, patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${others.join("|")})/`, message: `${layer}/ may import: ${allowed}.` }];
  if (!NODE_LAYERS.includes(layer)) patterns.push({ regex: "^node:", message: `${layer}/ runs in browsers.` });
  if (layer === "cli") {
    const regex = "^(\\.\\./)+(host|setup|firefox-profile)/(?!index\\.js$)";
    patterns.push({ regex, message: "Commands use a library through its index." });
  }
  return restrict([`src/${layer}/**`], patterns);
});

export default defineConfig(
  globalIgnores(["**/dist", "**/test-results", "**/.wxt", "**/.output"]),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser, ...globals.webextensions } } },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["{src,extension,scripts}/**/*.{ts,tsx}"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/await-thenable": "error",
    },
  },
  layerRules,
  restrict(["extension/**"], [{ regex: "(^|/)src/", message: "The manager uses the public entry points only." }]),
);

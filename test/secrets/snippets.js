import { readFileSync } from "node:fs";

const PAGE = readFileSync(new URL("../../docs/secrets.md", import.meta.url), "utf8");
/** The page's snippets, in order, each named by what it leaves behind. */
const RESULTS = ["apiKey", "freshSession", "auth", "users", "account", "moved", "rows"];
const IMPORT = /^import .*\n/gm;

/** Module source that sets the global `secrets`, and `snippets`: a function for each one in docs/secrets.md. */
export function snippetSource(wanted = RESULTS) {
  const blocks = Array.from(PAGE.matchAll(/```js\n(.*?)```/gs), ([, code]) => code);
  if (blocks.length !== RESULTS.length) throw new Error("Name each snippet of docs/secrets.md in RESULTS.");
  const parts = wanted.map((name) => {
    const code = blocks[RESULTS.indexOf(name)];
    return `${code.match(IMPORT)?.join("") ?? ""}
      snippets.${name} = async ({ SERVER, OIDC_SETTINGS } = {}) => { ${code.replace(IMPORT, "")}; return ${name}; };`;
  });
  return `globalThis.snippets = {}; ${parts.join("\n")} globalThis.secrets = connectSecrets();`;
}

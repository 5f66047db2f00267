import { mkdtemp } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { writeFiles } from "../../package/project.js";

export const GECKO_ID = "setups@webext-logins";

const MANIFEST = { name: "A user's extension", version: "1.0", permissions: ["storage"] };

export const MANIFESTS = {
  chromium: { ...MANIFEST, manifest_version: 3, background: { service_worker: "background.js" } },
  firefox: {
    ...MANIFEST,
    manifest_version: 3,
    background: { scripts: ["background.js"] },
    browser_specific_settings: { gecko: { id: GECKO_ID } },
  },
};

export const PAGE_HTML = '<!doctype html><meta charset="utf-8"><script src="page.js"></script>';

/** Bundles scripts against the package that `project` has installed, and gives the new extension's folder. */
export async function buildExtension(project, { manifest, ...scripts }) {
  const folder = await mkdtemp(join(project, "extension-"));
  await writeFiles(folder, { "manifest.json": manifest, "page.html": PAGE_HTML });
  for (const [name, contents] of Object.entries(scripts)) {
    await build({ stdin: { contents, resolveDir: project }, bundle: true, outfile: join(folder, `${name}.js`) });
  }
  return folder;
}

import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Metafile } from "esbuild";

const RULE = "-".repeat(80);
const HEADING = `webext-logins bundles code from these packages. tldts also holds the Public Suffix List
(https://publicsuffix.org/list/), which is under the Mozilla Public License 2.0 (https://mozilla.org/MPL/2.0/).
`;

/** The folder of each package that has code in these bundles, with the bundles' names. */
function bundledPackages(metafiles: Metafile[]): Map<string, Set<string>> {
  const packages = new Map<string, Set<string>>();
  for (const [output, { inputs }] of metafiles.flatMap(({ outputs }) => Object.entries(outputs))) {
    for (const [input, { bytesInOutput }] of Object.entries(inputs)) {
      const folder = /^(?:[\w-]+:)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(input)?.[1];
      if (!folder || !bytesInOutput) continue;
      const bundles = packages.get(folder) ?? new Set();
      bundles.add(output);
      packages.set(folder, bundles);
    }
  }
  return packages;
}

async function noticeOf(folder: string, bundles: Set<string>): Promise<string> {
  const { name, version, license, author } = JSON.parse(await readFile(join(folder, "package.json"), "utf8"));
  const files = (await readdir(folder)).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (!files.length && !license) throw new Error(`${name} states no licence, so it may not be bundled.`);
  const texts = await Promise.all(files.map((file) => readFile(join(folder, file), "utf8")));
  const text = texts.join("\n").trim() || `It ships no licence file. Its author is ${author?.name ?? author}.`;
  return `${RULE}\n${name} ${version} (${license})\nIn ${[...bundles].sort().join(", ")}\n\n${text}\n`;
}

/** Writes the licence of every bundled package to one file. */
export async function writeNotices(metafiles: Metafile[], path: string): Promise<void> {
  const notices = await Promise.all([...bundledPackages(metafiles)].map((entry) => noticeOf(...entry)));
  await writeFile(path, [HEADING, ...notices.sort()].join("\n"));
}

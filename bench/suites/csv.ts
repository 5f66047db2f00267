import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { withScratch } from "../arena.js";
import { bundle } from "../build.js";
import { expectEqual } from "../results.js";
import { inTurn, type Run } from "./suite.js";

const MEASURE = `
  import { readFileSync } from "node:fs";
  const { readLogins } = await import(process.argv[1]);
  const bytes = readFileSync(process.argv[2]);
  const start = performance.now();
  const { logins } = readLogins(bytes);
  const milliseconds = performance.now() - start;
  // Not maxRSS, which starts at the size of the parent process.
  const kibibytes = Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
  console.log(JSON.stringify({ logins: logins.length, milliseconds, kibibytes }));`;

/** Firefox's columns, which take the most work: a different site on each row, ids, times, quotes and non-ASCII text. */
function makeCsv(rows: number): Buffer {
  const lines = ["url,username,password,httpRealm,formActionOrigin,guid,timeCreated,timeLastUsed,timePasswordChanged"];
  for (let row = 0; row < rows; row++) {
    const [site, time] = [`https://www.site-${row}.example`, 1_600_000_000_000 + row];
    const id = `{00000000-0000-4000-8000-${String(row).padStart(12, "0")}}`;
    lines.push(
      `"${site}/login","user${row}@mail.example","p""ä€,${row}-Xq7!rT2",,"${site}","${id}","${time}","${time}","${time}"`,
    );
  }
  return Buffer.from(lines.join("\r\n"));
}

/** `readLogins` over a CSV file of each size, in turns, each time in a new process. */
export function measureCsv({ options, results }: Run): Promise<void> {
  return withScratch(async (folder) => {
    const library = join(folder, "transfer.mjs");
    const fileOf = (size: number): string => join(folder, `${size}.csv`);
    await writeFile(library, await bundle('export * from "webext-logins/transfer";', { format: "esm" }));
    for (const size of options.sizes) await writeFile(fileOf(size), makeCsv(size));
    for (let round = 0; round < options.rounds(3); round++) {
      for (const size of inTurn(options.sizes, round)) {
        const args = ["--input-type=module", "--eval", MEASURE, pathToFileURL(library).href, fileOf(size)];
        const sample = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
        expectEqual("readLogins", sample.logins, size);
        results.add(["node", size, "csv", "ours"], sample.milliseconds);
        results.add(["node", size, "csv-mb", "ours"], (sample.kibibytes * 1024) / 1e6);
      }
    }
  });
}

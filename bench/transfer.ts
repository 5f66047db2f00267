import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

export interface CsvReadFigures {
  rows: number;
  bytes: number;
  /** The median time of `readLogins`, each run in a new process. */
  milliseconds: number;
  /** The highest resident size that any of those processes reached, Node itself included, in units of 10^6 bytes. */
  peakMegabytes: number;
}

const MEASURE = `
  import { readFileSync } from "node:fs";
  const { readLogins } = await import(process.argv[1]);
  const bytes = readFileSync(process.argv[2]);
  const start = performance.now();
  const { logins } = readLogins(bytes);
  const milliseconds = performance.now() - start;
  // On Linux, maxRSS starts at the size of the parent process.
  const kibibytes = process.platform === "linux"
    ? Number(/VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1])
    : process.resourceUsage().maxRSS;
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

/** Measures how long `readLogins` takes over CSV files of each size, and how much memory. */
export async function measureCsvRead(
  sizes = [1000, 10_000, 25_000, 50_000, 100_000],
  runs = 3,
): Promise<CsvReadFigures[]> {
  const folder = mkdtempSync(join(tmpdir(), "bench-transfer-"));
  const [library, file] = [join(folder, "transfer.mjs"), join(folder, "logins.csv")];
  try {
    const entry = fileURLToPath(new URL("../src/transfer/index.ts", import.meta.url));
    await build({ entryPoints: [entry], bundle: true, format: "esm", target: "es2022", outfile: library });
    return sizes.map((rows) => {
      const csv = makeCsv(rows);
      writeFileSync(file, csv);
      const samples = Array.from({ length: runs }, (): { milliseconds: number; kibibytes: number } => {
        const args = ["--input-type=module", "--eval", MEASURE, pathToFileURL(library).href, file];
        const sample = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
        if (sample.logins !== rows) throw new Error(`Only ${sample.logins} of ${rows} rows were read.`);
        return sample;
      }).sort((a, b) => a.milliseconds - b.milliseconds);
      return {
        rows,
        bytes: csv.length,
        milliseconds: Math.round(samples[runs >> 1]!.milliseconds),
        peakMegabytes: Math.round((Math.max(...samples.map(({ kibibytes }) => kibibytes)) * 1024) / 1e6),
      };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

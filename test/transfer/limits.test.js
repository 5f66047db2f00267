import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./support/cli.js";
import { ONE_PASSWORD, zipWithGap } from "./support/exports.js";
import { A, fixture, read, triples } from "./support/read.js";
import { scratch } from "./support/scratch.js";

test("of an archive of 3 GB, only the export is read", async () => {
  const [before, gap, after] = zipWithGap({ "export.data": ONE_PASSWORD, "files/scan.pdf": "" }, 3e9);
  const path = join(scratch(), "large.1pux");
  const fd = openSync(path, "w");
  writeSync(fd, Buffer.from(before));
  writeSync(fd, Buffer.from(after), 0, after.length, before.length + gap);
  closeSync(fd);
  const { stdout } = await runCli({ HOME: scratch() }, ["import", path, "--dry-run"]);
  expect(stdout).toMatch(/Attachments are not imported[^]*Found 2 logins/);
});

test("a zip64 archive is read", () => {
  expect(triples(read(fixture("zip64.zip")))).toEqual([[A, "u", "p"]]);
});

const items = (count) => `{"items":[${"{},".repeat(count)}{}]}`;

test.each([
  ["millions of items", () => `{"exporterRpId":"x","accounts":[${items(3 << 20)}]}`, /over 400000 entries/],
  ["as many in several lists", () => `{"accounts":[${Array(2).fill(items(300_000))}]}`, /over 400000 entries/],
  ["millions of objects", () => `{"accounts":[${Array(10).fill(items(300_000))}]}`, /objects and lists/],
  ["deep JSON", () => "[".repeat(60e6), /nested/],
  ["deep XML", () => `<KeePassFile>${"<a>".repeat(1e6)}`, /nested/],
  ["wide XML", () => `<KeePassFile>${"<a/>".repeat(3e6)}`, /XML elements/],
])("a file with %s is refused on a heap of 256 MB", async (_, content, message) => {
  const path = join(scratch({ file: content() }), "file");
  const env = { HOME: scratch(), NODE_OPTIONS: "--max-old-space-size=256" };
  expect(await runCli(env, ["import", path, "--dry-run"])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("brackets and quotes inside a string do not count as nesting", () => {
  const password = `\\"${"[".repeat(200)}\\`;
  expect(triples(read([{ origin: A, formActionOrigin: "", username: "u", password }]))).toEqual([[A, "u", password]]);
});

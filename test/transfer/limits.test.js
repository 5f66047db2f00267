import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "./support/cli.js";
import { ONE_PASSWORD, zipWithGap } from "./support/exports.js";
import { A, fixture, read, refusal, triples } from "./support/read.js";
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
  ["60 MB of nesting", () => "[".repeat(60e6), /nested/],
])("a file with %s is refused on a heap of 128 MB", async (_, content, message) => {
  const path = join(scratch({ file: content() }), "file");
  const env = { HOME: scratch(), NODE_OPTIONS: "--max-old-space-size=128" };
  const result = await runCli(env, ["import", path, "--dry-run"]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test.each([
  ["too many items in several lists", () => `{"accounts":[${Array(2).fill(items(200_001))}]}`, /over 400000 entries/],
  ["millions of objects", () => `{"accounts":[${Array(10).fill(items(300_000))}]}`, /objects and lists/],
  ["millions of values", () => `[${Array(20).fill(`[${"0,".repeat(350_000)}0]`)}]`, /values/],
  ["too many names", () => `{${Array.from({ length: 110_000 }, (_, index) => `"a${index}":0`)}}`, /names of fields/],
  ["deep XML", () => `<KeePassFile>${"<a>".repeat(1000)}`, /nested/],
  ["wide XML", () => `<KeePassFile>${`${"<a/>".repeat(1000)}<Group/>`.repeat(401)}`, /XML elements/],
])("a file with %s is refused", (_, content, message) => {
  expect(refusal(content())).toMatchObject({ code: "limit", message: expect.stringMatching(message) });
});

test("brackets and quotes inside a string do not count as nesting", () => {
  const password = `\\"${"[".repeat(200)}\\`;
  expect(triples(read([{ origin: A, formActionOrigin: "", username: "u", password }]))).toEqual([[A, "u", password]]);
});

import { expect, test } from "../support/fixtures.js";
import { KILLED_EXTENSION, KillRounds } from "./kill-rounds.js";

test("SIGKILL during creates, an import and changes of mode loses no acknowledged write", async ({ launch }) => {
  const rounds = new KillRounds(await launch({ extension: KILLED_EXTENSION }), 1234);
  await rounds.fill();
  expect(await rounds.run("creates")).toMatch(/acknowledged ones kept/);
  expect(await rounds.run("import")).toMatch(/whole|absent/);
  expect(await rounds.run("protect")).toMatch(/(old|new) protection/);
  expect(await rounds.run("protect")).toMatch(/(old|new) protection/);
});

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeError, ENGLISH_MESSAGES } from "../../src/ui/index.js";
import { isVeryWeak } from "../../src/ui/strength.js";
import { membersOf } from "../support/union-members.js";

const codes = membersOf("ErrorCode", "src/logins/errors.ts").filter((code) => code !== "keyring");
const reasons = membersOf("KeyringReason", "src/logins/errors.ts");

test("every error code and keyring reason has words of its own, which never quote the message", () => {
  const errors = [...codes.map((code) => ({ code })), ...reasons.map((reason) => ({ code: "keyring", reason }))];
  const texts = errors.map((error) => describeError({ ...error, message: "hunter2" }));
  expect(new Set([...texts, ENGLISH_MESSAGES.error_unknown]).size).toBe(errors.length + 1);
  expect(texts.join()).not.toContain("hunter2");
});

test.each([undefined, null, "text", 7, new TypeError("hunter2"), { code: "toString" }])("%s is described", (error) => {
  expect(describeError(error)).toBe(ENGLISH_MESSAGES.error_unknown);
});

test("an address is preferred to a command", () => {
  const missing = (fix) => describeError({ code: "keyring", reason: "hostMissing", fix });
  expect(missing({ url: "https://example.org/$1", command: "run" })).toMatch(/See https:\/\/example\.org\/\$1$/);
  expect(missing({ command: "run this" })).toMatch(/terminal: run this$/);
});

test.each(["short", "password123", "P@ssw0rd2024", "qwertyuiop", "aaaaaaaaaaaaaaaa", "1234567890", "abcabcabcabc"])(
  "%s is very weak",
  (password) => expect(isVeryWeak(password)).toBe(true),
);

test.each(["correct horse battery staple", "k8#Rw2!zq", "紅葉の山道を歩く猫たち"])("%s gets no warning", (password) =>
  expect(isVeryWeak(password)).toBe(false),
);

test("every message is used", () => {
  const files = readdirSync("src/ui", { recursive: true }).filter((name) => /(?<!messages)\.ts$/.test(name));
  const source = files.map((name) => readFileSync(`src/ui/${name}`, "utf8")).join();
  const names = Object.keys(ENGLISH_MESSAGES).filter((name) => !/^(error|protectedBy)_/.test(name));
  expect(names.filter((name) => !source.includes(`"${name}"`))).toEqual([]);
});

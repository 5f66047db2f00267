import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { membersOf } from "../support/union-members.js";
import { newUser } from "./user.js";

const read = (file) => readFileSync(file, "utf8");

test("the host's page explains every keyring reason and every link that doctor checks", () => {
  const page = read("docs/host.md");
  for (const reason of membersOf("KeyringReason", "src/logins/errors.ts"))
    expect(page).toContain(`\n| \`${reason}\` |`);
  for (const link of membersOf("Link", "src/setup/doctor/check.ts")) expect(page).toContain(`\`${link}\``);
});

test.each(["install", "uninstall", "doctor", "set-aside", "make-installer"])(
  "the host's page has every option of %s",
  async (command) => {
    const help = await (await newUser()).must(command, "--help");
    const section = read("docs/host.md")
      .split("\n## ")
      .find((text) => text.startsWith(`${command}\n`));
    const options = help.match(/(?<=^ {2})--[\w-]+/gm);
    expect(options).toContain("--vault");
    for (const option of options) expect(section).toContain(option);
  },
);

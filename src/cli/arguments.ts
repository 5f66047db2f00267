import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { vaultFolder } from "../host/index.js";

export function vaultOption(description: string): Option {
  return new Option("--vault <name>", description).argParser((name) => {
    try {
      vaultFolder(name);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
    return name;
  });
}

function repeatable(flags: string, description: string, parse: (text: string) => string): Option {
  return new Option(flags, description)
    .argParser((text, earlier: string[]) => [...new Set([...earlier, parse(text)])])
    .default([], "none; may be repeated");
}

export function chromiumOption(description: string): Option {
  return repeatable("--chromium <id>", description, (text) => {
    const id = /^(?:chrome-extension:\/\/)?([a-p]{32})\/?$/.exec(text)?.[1];
    if (id) return id;
    throw new InvalidArgumentError("A Chromium id is 32 letters from a to p. It is shown at chrome://extensions.");
  });
}

export function firefoxOption(description: string): Option {
  return repeatable("--firefox <id>", description, (text) => {
    if (/^(\{[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\}|[\w.-]*@[\w.-]+)$/i.test(text)) return text;
    throw new InvalidArgumentError(
      "A Firefox id is like name@example.org, or a GUID in braces. It is browser_specific_settings.gecko.id in the manifest.",
    );
  });
}

export function userDataDirOption(description: string): Option {
  return repeatable("--user-data-dir <dir>", description, (text) => {
    if (text === "") throw new InvalidArgumentError("It must name a folder.");
    return resolve(text);
  });
}

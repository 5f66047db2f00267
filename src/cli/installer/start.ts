// The first code of an installer. It is small, because it also runs at every start of an installed host.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { getAsset } from "node:sea";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
// eslint-disable-next-line no-restricted-imports -- The index would bring all of the set-up into every start.
import { COMMANDS_ASSET, RUNTIME_NAME, SCRIPT_NAME } from "../../setup/names.js";

const script = join(dirname(process.execPath), SCRIPT_NAME);

if (basename(process.execPath, ".exe") === RUNTIME_NAME && existsSync(script)) {
  // The script on disk, and not the one inside: a later release may have replaced it.
  void import(pathToFileURL(script).href);
} else {
  const commands = compileFunction(getAsset(COMMANDS_ASSET, "utf8"), ["require"], { filename: COMMANDS_ASSET });
  commands(createRequire(process.execPath));
}

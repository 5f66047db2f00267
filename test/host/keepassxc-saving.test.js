import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { keePassXC } from "../../src/host/keyring/keepassxc.js";
import { temporaryFolder } from "../cli/user.js";

test("a key is refused if KeePassXC saves by hand and its file cannot be found", async () => {
  const home = temporaryFolder();
  for (const name of ["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"]) vi.stubEnv(name, home);
  onTestFinished(() => vi.unstubAllEnvs());
  mkdirSync(join(home, "keepassxc"));
  const settings = "[General]\nAutoSaveAfterEveryChange=false\n[FdoSecrets]\nEnabled=true\n";
  writeFileSync(join(home, "keepassxc/keepassxc.ini"), settings);
  const saving = keePassXC.waitUntilSaved("/org/freedesktop/secrets/collection/personal", Date.now());
  await expect(saving).rejects.toMatchObject({ reason: "noKeyring" });
});

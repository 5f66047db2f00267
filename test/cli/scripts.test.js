import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { ensureSystemPackages, FOR_START } from "../../scripts/system-packages.js";
import { failedStage, playwright, runStage, summarize, vitest } from "../../scripts/test-stages.js";
import { run, temporaryFolder } from "./user.js";

function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content), { mode: 0o755 });
  }
  return folder;
}

/** A program that notes its arguments in `calls`, beside itself. */
const recorder = (then = "") => `#!/bin/sh\necho "$*" >> "\${0%/*}/calls"\n${then}\n`;
const callsIn = (bin) => (existsSync(join(bin, "calls")) ? readFileSync(join(bin, "calls"), "utf8") : "");

afterEach(() => vi.unstubAllEnvs());

describe("npm packages", () => {
  const LOCK = {
    packages: {
      "": {},
      "node_modules/a": { version: "1.0.0" },
      "node_modules/for-mac": { version: "1.0.0", optional: true },
    },
  };
  async function ensure(installed, { linked = false, npm = recorder() } = {}) {
    const project = write(temporaryFolder(), { "package-lock.json": LOCK, "bin/npm": npm });
    const modules = linked ? temporaryFolder() : join(project, "node_modules");
    if (installed) write(modules, { "a/package.json": { version: installed } });
    if (linked) symlinkSync(modules, join(project, "node_modules"));
    const options = { cwd: project, env: { PATH: join(project, "bin") } };
    return {
      ...(await run(process.execPath, [resolve("scripts/ensure-packages.js")], options)),
      calls: callsIn(join(project, "bin")),
    };
  }

  test.each([undefined, "0.9.0"])("are installed, without a build, when the version found is %s", async (installed) => {
    expect(await ensure(installed)).toMatchObject({
      status: 0,
      calls: expect.stringMatching(/^ci .*--ignore-scripts/),
    });
  });

  test.each([false, true])("are left alone when complete (linked: %s)", async (linked) => {
    expect(await ensure("1.0.0", { linked })).toMatchObject({ status: 0, stdout: "", calls: "" });
  });

  test("are never installed through a link", async () => {
    expect(await ensure("0.9.0", { linked: true })).toMatchObject({
      status: 1,
      calls: "",
      stderr: expect.stringContaining("link"),
    });
  });

  test("that cannot be installed stop the command", async () => {
    expect((await ensure(undefined, { npm: recorder("exit 1") })).status).toBe(1);
  });
});

describe("system packages", () => {
  function machineWithoutSecretTool(aptGet) {
    const bin = write(temporaryFolder(), {
      "apt-get": aptGet,
      chromium: "",
      "dbus-daemon": "",
      "gnome-keyring-daemon": "",
    });
    vi.stubEnv("PATH", bin);
    vi.stubEnv("CHROMIUM_BIN", undefined);
    return bin;
  }

  test("are installed with apt by root, and only those that are missing", () => {
    const bin = machineWithoutSecretTool(recorder('/bin/cp "$0" "${0%/*}/secret-tool"'));
    ensureSystemPackages(FOR_START, true);
    ensureSystemPackages(FOR_START, true);
    expect(callsIn(bin)).toMatch(/^update.*\ninstall -y .*=\d+ libsecret-tools\n$/);
  });

  test("are left to anyone else, with the one command to run", () => {
    const bin = machineWithoutSecretTool(recorder());
    expect(() => ensureSystemPackages(FOR_START, false)).toThrow(
      "Missing: secret-tool. Run: sudo apt-get update && sudo apt-get install -y libsecret-tools",
    );
    expect(callsIn(bin)).toBe("");
  });

  test("that apt did not bring are an error", () => {
    machineWithoutSecretTool(recorder());
    expect(() => ensureSystemPackages(FOR_START, true)).toThrow("Missing: secret-tool");
  });

  test("are not installed to make up for a wrong CHROMIUM_BIN", () => {
    const bin = machineWithoutSecretTool(recorder());
    vi.stubEnv("CHROMIUM_BIN", "/nonexistent/chromium");
    expect(() => ensureSystemPackages(FOR_START, true)).toThrow('CHROMIUM_BIN is "/nonexistent/chromium"');
    expect(callsIn(bin)).toBe("");
  });
});

describe("the count of npm test", () => {
  const MIXED =
    'test("a", () => {}); test("b", () => {}); test("c", () => { throw new Error("c"); }); test.skip("d", () => {});';

  function project(files) {
    const folder = write(temporaryFolder(), { "package.json": { type: "module" }, ...files });
    symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
    return folder;
  }
  const runVitest = (files) => runStage(vitest("--globals", "--root", project(files)), "ignore");
  const lastLine = (...outcomes) => summarize(outcomes).text.split("\n").at(-1);

  test("takes vitest's skipped and unwritten tests as failures", () => {
    expect(lastLine(runVitest({ "a.test.js": `${MIXED} test.todo("e");` }))).toBe("2 passed, 3 failed");
  });

  test("takes a test file that does not load as a failure", () => {
    const outcome = runVitest({ "a.test.js": 'test("a", () => {});', "b.test.js": 'import "./missing.js";' });
    expect(lastLine(outcome)).toBe("1 passed, 1 failed");
  });

  test("takes Playwright's skipped tests as failures", () => {
    const folder = project({
      "playwright.config.js": 'export default { projects: [{ name: "chromium" }] };',
      "a.spec.js": `import { test } from "@playwright/test"; ${MIXED}`,
    });
    expect(lastLine(runStage(playwright("chromium", "--config", folder), "ignore"))).toBe("2 passed, 2 failed");
  });

  test("takes a broken stage as one failure, and a sound one as no test", () => {
    const stage = (code, more) => runStage({ name: "stage", command: () => ["-e", code], ...more }, "ignore");
    expect(summarize([stage("")])).toMatchObject({ ok: true, text: expect.stringMatching(/\n0 passed, 0 failed$/) });
    const broken = [stage("process.exit(2)"), stage("", { count: vitest().count }), failedStage("system", "Missing")];
    expect(summarize(broken)).toMatchObject({ ok: false, text: expect.stringMatching(/\n0 passed, 3 failed$/) });
  });
});

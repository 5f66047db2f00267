import { expect, onTestFinished, test } from "vitest";
import { installExample, removeFolder, run } from "../package/packed.js";

test("the WXT example builds, compiles and passes its own Playwright test", { timeout: 600_000 }, async () => {
  const folder = await installExample("wxt");
  onTestFinished(() => removeFolder(folder));
  expect(await run(folder, "npm", ["test"])).toContain("1 passed");
});

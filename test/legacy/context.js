import { onTestFinished, vi } from "vitest";
import { createMemoryLogins } from "../../src/testing/memory.js";

/** Makes this test's process look like an extension's context, with an empty vault and access to example.com. */
export function enterExtension() {
  const logins = createMemoryLogins({ addonId: "demo" });
  vi.stubGlobal("browser", {
    logins,
    runtime: { id: "demo", getURL: () => "moz-extension://1234/" },
    permissions: { contains: async ({ origins }) => origins[0] === "https://example.com/*" },
  });
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllGlobals();
    logged.mockRestore();
  });
  return { logins, logged };
}

import packageJson from "../../package.json" with { type: "json" };

export const RELEASE = packageJson.version;
export const OLDEST_NODE = packageJson.engines.node.replace(">=", "");

/** Compares versions such as `1.10.0` and `1.9.0-beta.1` by their numbers. */
export function isLater(version: string, than: string): boolean {
  const numbers = (text: string): string => text.replace(/[-+].*/, "");
  return numbers(version).localeCompare(numbers(than), "en", { numeric: true }) > 0;
}

import { spawnSync } from "node:child_process";
import { win32 } from "node:path";

/** The arguments of `reg.exe` for each thing that we do to a key's default value. */
export const REG_ARGUMENTS = {
  set: (key: string, value: string) => ["add", key, "/ve", "/t", "REG_SZ", "/d", value, "/f"],
  get: (key: string) => ["query", key, "/ve"],
  remove: (key: string) => ["delete", key, "/f"],
};

function reg(args: string[]): { ok: boolean; output: string } {
  const program = win32.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "reg.exe");
  const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8", windowsHide: true });
  if (status === 0) return { ok: true, output: stdout };
  return { ok: false, output: error?.message ?? stderr.replaceAll("\r", "").trim() };
}

function change(args: string[]): void {
  const { ok, output } = reg(args);
  if (!ok) throw new Error(`Could not change the registry key ${args[1]}: ${output}`);
}

export function setRegistryKey(key: string, value: string): void {
  change(REG_ARGUMENTS.set(key, value));
}

export function removeRegistryKey(key: string): void {
  if (reg(REG_ARGUMENTS.get(key)).ok) change(REG_ARGUMENTS.remove(key));
}

/** `reg.exe` answers in the console's code page, so only ASCII can be compared. */
export function queryShows(output: string, value: string): boolean {
  const ascii = (text: string): string => text.replace(/[^ -~]|\?/g, "").toLowerCase();
  return ascii(/REG_SZ\s+(.*)/.exec(output)?.[1] ?? "") === ascii(value);
}

export function registryKeyHolds(key: string, value: string): boolean {
  const { ok, output } = reg(REG_ARGUMENTS.get(key));
  return ok && queryShows(output, value);
}

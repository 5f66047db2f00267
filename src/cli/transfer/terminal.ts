import { createInterface } from "node:readline";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { printable } from "../output.js";

/** Progress, questions and warnings go to stderr, which leaves stdout to the result. */
export function tell(message: string): void {
  console.error(printable(message));
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? one : many}`;
}

/** Keeps a value from a file on its own line, where it cannot pass for a line of ours. */
export function oneLine(value: string): string {
  return value.replaceAll("\n", "\\n");
}

/** One line from stdin, or undefined at its end. */
export function ask(question: string, { hidden = false } = {}): Promise<string | undefined> {
  const { stdin, stderr } = process;
  if (stdin.readableEnded) return Promise.resolve(undefined);
  // In terminal mode the echo is readline's, so an output that goes nowhere hides the typing.
  const output = hidden ? new Writable({ write: (_chunk, _encoding, done) => done() }) : undefined;
  const lines = createInterface({ input: stdin, output, terminal: hidden, historySize: 0 });
  stderr.write(printable(question));
  return new Promise((resolve) => {
    let answer: string | undefined;
    lines.once("line", (line) => {
      answer = line;
      lines.close();
    });
    lines.once("close", () => {
      if (hidden || !stdin.isTTY || answer === undefined) stderr.write("\n");
      resolve(answer);
    });
  });
}

export async function confirm(question: string): Promise<boolean> {
  const answer = (await ask(`${question} [y/N] `)) ?? "";
  return /^y(es)?$/i.test(answer.trim());
}

/** All of stdin, less the one line end that `echo` adds. */
export async function readPasswordFromStdin(): Promise<string> {
  return (await text(process.stdin)).replace(/\r?\n$/, "");
}

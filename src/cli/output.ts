import { PROGRAM, withProgram } from "../protocol/advice.js";

let programName = PROGRAM;

/** An installer's users have no npx, so the commands that it advises start with its own path. */
export function nameProgram(name: string): void {
  programName = name;
}

/** Words each command in a text as this program's user would type it. */
export function withOwnName(text: string): string {
  return withProgram(text, programName);
}

/** Paths and names may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/(?!\n)[\p{Cc}\p{Bidi_Control}]/gu, escape);
}

export function say(text: string): void {
  console.log(printable(withOwnName(text)));
}

/** Prints an error, and makes the program end with status 1. */
export function fail(message: string): void {
  console.error(`error: ${printable(withOwnName(message))}`);
  process.exitCode = 1;
}

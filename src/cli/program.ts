import { Command, CommanderError } from "commander";
import { adoptDataFolder, RELEASE } from "../setup/index.js";
import { fail, printable } from "./output.js";

const BAD_USAGE = 2;

/** A program with no commands yet. Each one that is added works on the data folder that the browsers use. */
export function newProgram(name: string): Command {
  return new Command(name)
    .version(RELEASE)
    .configureOutput({ outputError: (text, write) => write(printable(text)) })
    .exitOverride()
    .hook("preAction", (_, command) => adoptDataFolder(command.opts().userDataDir));
}

/** Runs a command line. A failure is printed, and sets the exit status. */
export async function runProgram(program: Command, args: string[]): Promise<void> {
  // A reader such as `head` may leave early. The command still finishes its work.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // Commander has printed its own errors.
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
    else fail((error as Error).message);
  }
}

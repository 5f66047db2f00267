import { setTimeout as sleep } from "node:timers/promises";
import { readCaller } from "./caller.js";
import { encodeMessage, readMessages } from "./frames.js";
import { Server } from "./server.js";

/** For the requests that are under way when the input ends. To stop at any point is safe. */
const GRACE = 10_000;

const server = new Server(readCaller(process.argv.slice(2)), (message) => {
  for (const frame of encodeMessage(message)) process.stdout.write(frame);
});

function exit(code: number): void {
  // Exiting at once could drop what is still to be written.
  process.stdout.write("", () => process.exit(code));
}

// The browser has stopped reading. It closes the input too.
process.stdout.on("error", () => {});
// Node would print the error, which might quote a login, where the browser logs it.
process.on("uncaughtException", (error) => {
  server.fail(error);
  exit(1);
});

let fault: unknown;
try {
  for await (const message of readMessages(process.stdin)) server.receive(message);
} catch (error) {
  fault = error;
}
await Promise.race([server.finish(), sleep(GRACE)]);
if (fault) server.fail(fault);
exit(fault ? 1 : 0);

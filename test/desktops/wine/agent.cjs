// Runs on Windows Node, which cannot use a Unix pipe. It starts the programs that the test asks for, and relays
// their pipes over one loopback connection, as lines of JSON.
/* eslint-disable @typescript-eslint/no-require-imports */
const { spawn } = require("node:child_process");
const { connect } = require("node:net");
const { createInterface } = require("node:readline");

const socket = connect(Number(process.argv[2]), "127.0.0.1");
const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
const children = new Map();

function start(id, { program, args, options }) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...options.env } });
  children.set(id, child);
  child.stdin.on("error", () => {});
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (data) => send({ id, stream, data: data.toString("base64") }));
  }
  child.on("error", (error) => send({ id, stream: "stderr", data: btoa(error.code) }));
  child.on("close", (status) => send({ id, status }));
}

socket.setNoDelay().on("close", () => process.exit());
createInterface({ input: socket }).on("line", (line) => {
  const { id, start: request, data } = JSON.parse(line);
  if (request) start(id, request);
  else if (data === undefined) children.get(id).stdin.end();
  else children.get(id).stdin.write(Buffer.from(data, "base64"));
});

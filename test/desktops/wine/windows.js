import { spawn, spawnSync } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { createInterface } from "node:readline";
import { PassThrough, Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { fetchKeyringBinary, fetchNode, makePrefix } from "./set-up.js";

/** Windows Node under Wine, with the built package installed in C:\project. */
export class Windows {
  #folder = mkdtempSync(join(tmpdir(), "wine-test-"));
  #children = [];
  #socket;

  /** Drive C:, as a Linux path. */
  drive = join(this.#folder, "prefix/drive_c");
  project = join(this.drive, "project");
  node = join(this.drive, "nodejs/node.exe");
  cli = join(this.project, "node_modules/webext-logins/dist/node/cli.js");

  async boot() {
    const [env, node] = await Promise.all([makePrefix(this.#folder), fetchNode(this.#folder)]);
    this.env = env;
    cpSync(node, this.node);
    await fetchKeyringBinary(this.project);
    const modules = join(this.project, "node_modules");
    for (const path of ["package.json", "dist/node"]) {
      cpSync(path, join(modules, "webext-logins", path), { recursive: true });
    }
    cpSync("node_modules/@napi-rs/keyring", join(modules, "@napi-rs/keyring"), { recursive: true });
    cpSync(new URL("agent.cjs", import.meta.url), join(this.drive, "agent.cjs"));
    await this.#startAgent();
  }

  async #startAgent() {
    const server = createServer({ noDelay: true }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const args = [this.node, "C:\\agent.cjs", String(server.address().port)];
    const agent = spawn("wine", args, { env: this.env, cwd: this.drive, stdio: "ignore" });
    const exited = once(agent, "exit").then(([status]) => `Windows Node ended with status ${status}.`);
    const connection = await Promise.race([once(server, "connection"), exited]);
    server.close();
    if (typeof connection === "string") throw new Error(connection);
    [this.#socket] = connection;
    createInterface({ input: this.#socket }).on("line", (line) => this.#receive(JSON.parse(line)));
  }

  #receive({ id, stream, data, status }) {
    const child = this.#children[id];
    if (stream) return child[stream].write(Buffer.from(data, "base64"));
    child.stdout.end();
    child.stderr.end();
    child.emit("exit", status);
  }

  /** A file on drive C:, as Windows names it. */
  path(file) {
    return `C:\\${relative(this.drive, file).replaceAll("/", "\\")}`;
  }

  /** Like `spawn` on Windows, but `options.env` adds to the environment. */
  spawn(program, args, options = {}) {
    const id = this.#children.length;
    const send = (message, done) => this.#socket.write(`${JSON.stringify({ id, ...message })}\n`, done);
    const stdin = new Writable({
      write: (data, _, done) => send({ data: data.toString("base64") }, done),
      final: (done) => send({}, done),
    });
    const child = Object.assign(new EventEmitter(), { stdin, stdout: new PassThrough(), stderr: new PassThrough() });
    this.#children.push(child);
    send({ start: { program, args, options } });
    return child;
  }

  async run(program, args, options) {
    const child = this.spawn(program, args, options);
    child.stdin.end();
    const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    return { status, stdout, stderr };
  }

  reg(...args) {
    return this.run("C:\\windows\\system32\\reg.exe", args);
  }

  close() {
    this.#socket?.destroy();
    // These reach only the server of this prefix.
    if (this.env) for (const flag of ["-k", "-w"]) spawnSync("wineserver", [flag], { env: this.env });
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

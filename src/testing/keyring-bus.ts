import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Message, sessionBus } from "@jellybrick/dbus-next";

export interface PrivateBus {
  address: string;
  /** `method` is the interface and the member, joined by a dot. */
  call(destination: string, path: string, method: string, signature: string, ...body: unknown[]): Promise<unknown[]>;
  hasOwner(name: string): Promise<boolean>;
  close(): Promise<void>;
}

/** It names no service folder, so the bus can start none of the user's programs. */
const CONFIG = `<busconfig>
  <type>session</type>
  <listen>unix:tmpdir=/tmp</listen>
  <auth>EXTERNAL</auth>
  <policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
  </policy>
  <limit name="max_replies_per_connection">50000</limit>
</busconfig>`;

/** The shell ends the bus when its input closes, which it does even if this process is killed. Clients then exit. */
const SUPERVISOR = `
trap '' INT HUP
dbus-daemon --nofork --print-address --config-file="$1" --address="$2" &
exec >&-
read -r _
kill $!
wait`;

/** Starts a session bus whose socket is in `folder`. */
export async function startBus(folder: string): Promise<PrivateBus> {
  const config = join(folder, "bus.conf");
  const address = `unix:path=${join(folder, "bus")}`;
  writeFileSync(config, CONFIG);
  const shell = spawn("/bin/sh", ["-c", SUPERVISOR, "sh", config, address], { stdio: ["pipe", "pipe", "ignore"] });
  const exited = once(shell, "exit");
  const [printed] = await Promise.race([once(shell.stdout, "data"), once(shell.stdout, "end")]);
  if (!printed) {
    shell.stdin.end();
    rmSync(config);
    throw new Error("dbus-daemon could not be started. Install it: apt-get install dbus");
  }

  const client = sessionBus({ busAddress: address });
  await once(client, "connect");
  const call: PrivateBus["call"] = async (destination, path, method, signature, ...body) => {
    const dot = method.lastIndexOf(".");
    const names = { interface: method.slice(0, dot), member: method.slice(dot + 1) };
    const reply = await client.call(new Message({ destination, path, ...names, signature, body }));
    return reply!.body;
  };
  return {
    address,
    call,
    async hasOwner(name) {
      const [isOwned] = await call("org.freedesktop.DBus", "/", "org.freedesktop.DBus.NameHasOwner", "s", name);
      return isOwned === true;
    },
    async close() {
      // The bus may hang up first.
      (client as NodeJS.EventEmitter).on("error", () => {});
      client.disconnect();
      shell.stdin.end();
      await exited;
    },
  };
}

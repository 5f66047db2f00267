import { createCipheriv, createDecipheriv, getDiffieHellman, hkdfSync, randomBytes } from "node:crypto";
import { Variant } from "@jellybrick/dbus-next";
import { errorName } from "./bus.js";
import { ROOT, type Peer } from "./peer.js";

const ENCRYPTED = "dh-ietf1024-sha256-aes128-cbc-pkcs7";
/** Of the group's prime. */
const NUMBER_BYTES = 128;
const NONE = Buffer.alloc(0);

/** A secret as it crosses the bus. */
export type WireSecret = [session: string, parameters: Buffer, value: Buffer, contentType: string];

export interface Session {
  path: string;
  isEncrypted: boolean;
  wrap(secret: Buffer): WireSecret;
  unwrap(secret: WireSecret): Buffer;
}

function open(peer: Peer, algorithm: string, input: Variant): Promise<[output: Variant<Buffer>, path: string]> {
  return peer.call(ROOT, "Service.OpenSession", "sv", algorithm, input);
}

async function openEncrypted(peer: Peer): Promise<Session> {
  const exchange = getDiffieHellman("modp2");
  const ours = exchange.generateKeys();
  // KWallet reads the key as a signed number, and may lose a first byte of 0xff.
  if (ours[0] === 0xff) return openEncrypted(peer);
  // It refuses a public key that is a byte short, as one in 256 is.
  const padded = Buffer.concat([Buffer.alloc(NUMBER_BYTES - ours.length), ours]);
  const [theirs, path] = await open(peer, ENCRYPTED, new Variant("ay", padded));
  const shared = exchange.computeSecret(theirs.value);
  // Node keeps a leading zero, as libsecret does. KWallet drops it, and would decrypt what we send to noise.
  if (shared[0] === 0) {
    await peer.call(path, "Session.Close");
    return openEncrypted(peer);
  }
  const key = Buffer.from(hkdfSync("sha256", shared, NONE, NONE, 16));
  return {
    path,
    isEncrypted: true,
    wrap(secret) {
      const iv = randomBytes(16);
      const cipher = createCipheriv("aes-128-cbc", key, iv);
      return [path, iv, Buffer.concat([cipher.update(secret), cipher.final()]), "text/plain"];
    },
    unwrap([, iv, value]) {
      if (!value.length) return NONE;
      const decipher = createDecipheriv("aes-128-cbc", key, iv);
      return Buffer.concat([decipher.update(value), decipher.final()]);
    },
  };
}

/** Opens an encrypted session, or a plain one if the service has no other. */
export async function openSession(peer: Peer): Promise<Session> {
  try {
    return await openEncrypted(peer);
  } catch (error) {
    if (!errorName(error)?.endsWith(".NotSupported")) throw error;
  }
  const [, path] = await open(peer, "plain", new Variant("s", ""));
  return {
    path,
    isEncrypted: false,
    wrap: (secret) => [path, NONE, secret, "text/plain"],
    unwrap: ([, , value]) => value,
  };
}

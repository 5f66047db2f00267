import { createCipheriv, createDecipheriv, getDiffieHellman, hkdfSync, randomBytes } from "node:crypto";
import { Variant } from "@jellybrick/dbus-next";
import { errorName } from "./bus.js";

const ENCRYPTED = "dh-ietf1024-sha256-aes128-cbc-pkcs7";
const NONE = Buffer.alloc(0);

/** A secret as it crosses the bus. */
export type WireSecret = [session: string, parameters: Buffer, value: Buffer, contentType: string];

export interface Session {
  path: string;
  isEncrypted: boolean;
  wrap(secret: Buffer): WireSecret;
  unwrap(secret: WireSecret): Buffer;
}

type OpenSession = (algorithm: string, input: Variant) => Promise<[output: Variant<Buffer>, path: string]>;

async function openEncrypted(open: OpenSession): Promise<Session> {
  const exchange = getDiffieHellman("modp2");
  const [theirs, path] = await open(ENCRYPTED, new Variant("ay", exchange.generateKeys()));
  // Node pads the shared value to the prime's length, as the other side does.
  const shared = exchange.computeSecret(theirs.value);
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
export async function openSession(open: OpenSession): Promise<Session> {
  try {
    return await openEncrypted(open);
  } catch (error) {
    if (!errorName(error)?.endsWith(".NotSupported")) throw error;
  }
  const [, path] = await open("plain", new Variant("s", ""));
  return { path, isEncrypted: false, wrap: (secret) => [path, NONE, secret, "text/plain"], unwrap: (wire) => wire[2] };
}

import { invalid, LoginsError } from "../../logins/errors.js";
import type { Passkey, PasskeySecret } from "../../logins/types.js";
import { fromBase64, importKey, seal, unseal, type Sealed } from "../cipher.js";
import type { Header } from "../header.js";
import { noPasswordError } from "./password.js";
import { dataKeyOf, type Amendment, type DataKey, type Way } from "./way.js";

/** A prompt offers all of them, and browsers bound that list. */
const MAX_PASSKEYS = 16;

export interface PasskeyWrap extends Passkey, Sealed {}

export function passkeysOf(header?: Header): PasskeyWrap[] {
  return Array.isArray(header?.passkeys) ? header.passkeys : [];
}

function placeOf(header: Header, id: string): string {
  return `${header.id}/passkey/${id}`;
}

/** Adds a passkey, in place of one with the same id. */
export async function withPasskey(
  header: Header,
  { bytes }: DataKey,
  { id, rpId, salt, secret }: Passkey & PasskeySecret,
): Promise<Amendment> {
  if (!header.password || !bytes) throw noPasswordError();
  const all = passkeysOf(header);
  const others = all.filter((wrap) => wrap.id !== id);
  if (others.length >= MAX_PASSKEYS) {
    throw new LoginsError("limit", `A vault has at most ${MAX_PASSKEYS} passkeys.`, { field: "passkey" });
  }
  if (others.some((wrap) => wrap.rpId !== rpId)) {
    throw invalid("rpId", "One prompt serves one rpId, and this vault's passkeys have another. Remove them first.");
  }
  const wrappingKey = await importKey(fromBase64(secret));
  const sealed = await seal(wrappingKey, placeOf(header, id), bytes);
  const passkeys = [...others, { id, rpId, salt, ...sealed }];
  return { fields: { passkeys }, dropsWrap: others.length < all.length };
}

export function withoutPasskeys(header: Header): Amendment | undefined {
  return passkey.isIn(header) ? { fields: { passkeys: [] }, dropsWrap: true } : undefined;
}

/** The output of WebAuthn's PRF, which a page fetches. It is a further way into a vault that has a password. */
export const passkey: Way = {
  canLock: true,
  opensByItself: false,
  isIn: (header) => passkeysOf(header).length > 0,
  // The authenticators are not at hand when the key changes, so a new key starts with none.
  wrap: async () => undefined,

  async unwrap(header, given) {
    const { id, secret } = given.passkey!;
    const wrap = passkeysOf(header).find((stored) => stored.id === id);
    const wrappingKey = await importKey(fromBase64(secret));
    const plain = wrap && (await unseal(wrappingKey, placeOf(header, id), wrap));
    if (plain) return dataKeyOf(plain);
    throw new LoginsError("wrongPassword", "That passkey does not open this vault. Use another, or the password.");
  },
};

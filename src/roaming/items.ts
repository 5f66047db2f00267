import { PREFIX } from "../protocol/page.js";
import { fromBase64, importKey, randomBytes, toBase64, type Bytes } from "../vault/cipher.js";
import { randomName, utf8 } from "./bytes.js";

/** Starts every key that roaming has in `storage.sync`. */
export const ITEM_PREFIX = `${PREFIX}roaming/`;

const FORMAT = 1;
const IV_BYTES = 12;
const TAG_BYTES = 16;
/** With its key and its envelope, this many bytes stay within the 8,192 that an item may take. */
const BYTES_PER_ITEM = 5_888;
/** The most that an item takes of the quota, apart from its `data`. */
const ENVELOPE_BYTES = 104;
const NAME = /^([\w-]{12})\.(0|[1-9]\d?)$/;
const SALT = /^[\w-]{24}$/;

/** A key, and the salt that names it in `storage.sync`. */
export interface SaltedKey {
  salt: string;
  /** In base64. */
  key: string;
}

interface Envelope {
  v: number;
  salt: string;
  /** How many items the parcel has. */
  of: number;
  /** Marks a farewell: a parcel which says that its key has been replaced. */
  end?: true;
  data: string;
}

/** One value of `storage.sync`, well formed but not yet authenticated. */
export interface Item extends Envelope {
  name: string;
  parcelId: string;
  index: number;
}

/** What an item takes of the quota, as both browsers count it. */
export function quotaOf(items: Record<string, unknown>): number {
  const sizes = Object.entries(items).map(([name, value]) => utf8(name + JSON.stringify(value)).length);
  return sizes.reduce((sum, size) => sum + size, 0);
}

/** At least what a parcel of this many bytes will take of the quota. */
export function quotaFor(length: number): number {
  const count = Math.ceil(length / BYTES_PER_ITEM);
  const sealed = length + count * (IV_BYTES + TAG_BYTES);
  return Math.ceil((sealed * 4) / 3) + count * ENVELOPE_BYTES;
}

export function readItem(name: string, value: unknown): Item | "newer" | "garbage" {
  const { v, salt, of, end, data } = (value ?? {}) as Partial<Record<keyof Envelope, unknown>>;
  if (typeof v === "number" && v > FORMAT) return "newer";
  const [, parcelId, index] = NAME.exec(name.slice(ITEM_PREFIX.length)) ?? [];
  if (v !== FORMAT || !parcelId || typeof data !== "string") return "garbage";
  if (typeof salt !== "string" || !SALT.test(salt)) return "garbage";
  if (typeof of !== "number" || !Number.isInteger(of) || Number(index) >= of) return "garbage";
  return { name, parcelId, index: Number(index), v, salt, of, data, ...(end === true && { end }) };
}

/** Binds an item to its name and its envelope, so that it opens nowhere else. */
function parameters(iv: Bytes, name: string, { v, salt, of, end }: Omit<Envelope, "data">): AesGcmParams {
  return { name: "AES-GCM", iv, additionalData: utf8(JSON.stringify([name, v, salt, of, end === true])) };
}

/** Encrypts a parcel as items under new random names, so that no key is ever written twice. */
export async function sealItems(
  plain: Bytes,
  { salt, key }: SaltedKey,
  { isFarewell = false } = {},
): Promise<Record<string, Envelope>> {
  const cryptoKey = await importKey(fromBase64(key));
  const parcelId = randomName(9);
  const of = Math.ceil(plain.length / BYTES_PER_ITEM);
  const header = { v: FORMAT, salt, of, ...(isFarewell && { end: true as const }) };
  const items: Record<string, Envelope> = {};
  for (let index = 0; index < of; index++) {
    const name = `${ITEM_PREFIX}${parcelId}.${index}`;
    const iv = randomBytes(IV_BYTES);
    const piece = plain.slice(index * BYTES_PER_ITEM, (index + 1) * BYTES_PER_ITEM);
    const sealed = await crypto.subtle.encrypt(parameters(iv, name, header), cryptoKey, piece);
    items[name] = { ...header, data: toBase64(Uint8Array.of(...iv, ...new Uint8Array(sealed))) };
  }
  return items;
}

/** Undefined unless the item is just as a holder of this key wrote it. */
export async function openItem(item: Item, { key }: SaltedKey): Promise<ArrayBuffer | undefined> {
  const cryptoKey = await importKey(fromBase64(key));
  try {
    const bytes = fromBase64(item.data);
    const iv = bytes.slice(0, IV_BYTES);
    return await crypto.subtle.decrypt(parameters(iv, item.name, item), cryptoKey, bytes.slice(IV_BYTES));
  } catch {
    return undefined;
  }
}

import {
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readFileSync,
  readSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { damagedStore, keyIsGone } from "../errors.js";
import { removeTemporaries, renameWhenFree, syncFolder, unlessAbsent, writeAtomically } from "../files.js";
import type { Lock } from "../lock.js";
import { NONCE_BYTES, OVERHEAD, peekUnchecked, seal, unseal } from "./cipher.js";
import { Header, HEADER_BYTES } from "./header.js";

// A header, two copies of the root, and then blocks, which are only ever appended. The root says where the blocks end:
// more than that is a write that was cut off, and less is damage. A write updates both copies in turn, so one is always
// whole, and damage to either cannot bring back an older state. Each has a disk page to itself.

export const SEALED_FILE = "logins.sealed";
const ROOTS_AT = [4096, 8192];
const ROOT_BYTES = 1024;
const BLOCKS_AT = 12_288;

/** Where one vault's file is. */
export interface VaultLocation {
  vault: string;
  folder: string;
}

/** Holding the nonce, a pointer accepts only the very block that it was made for. */
export type Pointer = [offset: number, length: number, nonce: string];

export interface BlockWriter {
  write(json: string): Pointer;
  readonly end: number;
}

interface Root<State> {
  revision: number;
  end: number;
  state: State;
}

/** The roots that this process wrote last, so that a watcher can tell others' writes from its own. */
const ownRoots: string[] = [];
const MAX_OWN_ROOTS = 8;

const nonceOf = (sealed: Buffer): string => sealed.toString("base64", 0, NONCE_BYTES);

function pathAside(folder: string): string {
  const time = new Date().toISOString().replace(/[-:.]/g, "");
  return join(folder, `${SEALED_FILE}.set-aside-${time}`);
}

/** Shorter if the file is. */
function readAt(fd: number, offset: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const count = readSync(fd, bytes, filled, length - filled, offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

function writeAt(fd: number, offset: number, bytes: Buffer): void {
  let written = 0;
  while (written < bytes.length) {
    written += writeSync(fd, bytes, written, bytes.length - written, offset + written);
  }
}

function peek<Result>({ folder }: VaultLocation, read: (fd: number) => Result): Result | undefined {
  const fd = unlessAbsent(() => openSync(join(folder, SEALED_FILE), "r"));
  if (fd === undefined) return undefined;
  try {
    return read(fd);
  } finally {
    closeSync(fd);
  }
}

/** Undefined if there is no file. */
export function readHeader(location: VaultLocation): Header | undefined {
  return peek(location, (fd) => Header.parse(readAt(fd, 0, HEADER_BYTES), location.vault));
}

/** Marks that differ after each write, without those of this process's own writes. It needs no key. */
export function readForeignMarks(location: VaultLocation): string[] {
  const marks = peek(location, (fd) => ROOTS_AT.map((at) => nonceOf(readAt(fd, at, NONCE_BYTES)))) ?? ["absent"];
  return marks.filter((mark) => !ownRoots.includes(mark));
}

/** Writes blocks after `end`, and gives the sealed root that makes them count. */
function writeBlocks<State>(
  fd: number,
  key: Buffer,
  lock: Lock,
  { revision, end }: Omit<Root<State>, "state">,
  build: (writer: BlockWriter) => State,
): [Root<State>, Buffer] {
  const writer = {
    end,
    write(json: string): Pointer {
      const offset = writer.end;
      const block = seal(key, `block ${offset}`, json);
      lock.confirm();
      writeAt(fd, offset, block);
      writer.end += block.length;
      return [offset, block.length, nonceOf(block)];
    },
  };
  const state = build(writer);
  const root = { revision: revision + 1, end: writer.end, state };
  const sealed = seal(key, "root", JSON.stringify(root).padEnd(ROOT_BYTES - OVERHEAD));
  if (sealed.length !== ROOT_BYTES) throw new RangeError("The root does not fit");
  ownRoots.push(nonceOf(sealed));
  if (ownRoots.length > MAX_OWN_ROOTS) ownRoots.shift();
  return [root, sealed];
}

/** An open sealed file. It shows the state that it was opened in, whatever others write, so reading needs no lock. */
export class SealedFile<State> {
  readonly #vault: string;
  readonly #fd: number;
  readonly #key: Buffer;
  #root: Root<State>;
  /** The copy that may be torn or stale comes first, so that the good one stands until it is whole. */
  readonly #writeOrder: number[];

  private constructor({ vault }: VaultLocation, fd: number, key: Buffer) {
    const header = Header.parse(readAt(fd, 0, HEADER_BYTES), vault);
    if (!header.fits(key)) throw keyIsGone(vault);
    this.#vault = vault;
    this.#fd = fd;
    this.#key = header.fileKey(key);

    // Both copies may look torn if a writer keeps pace with this reader. That is unlikely to happen twice.
    const newest = this.#readNewestRoot() ?? this.#readNewestRoot();
    if (!newest) throw damagedStore(vault, "its root cannot be read");
    this.#root = newest.root;
    this.#writeOrder = [...ROOTS_AT.filter((at) => at !== newest.at), newest.at];
    if (fstatSync(fd).size < this.#root.end) throw damagedStore(vault, "its end is cut off");
  }

  /** Undefined if there is no file. */
  static open<State>(location: VaultLocation, key: Buffer, mode: "r" | "r+"): SealedFile<State> | undefined {
    const fd = unlessAbsent(() => openSync(join(location.folder, SEALED_FILE), mode));
    if (fd === undefined) return undefined;
    try {
      return new SealedFile(location, fd, key);
    } catch (error) {
      closeSync(fd);
      throw error;
    }
  }

  /** Writes a new file, under a new file key, in place of any that is there. */
  static replace<State>(location: VaultLocation, key: Buffer, lock: Lock, build: (writer: BlockWriter) => State): void {
    const header = Header.create(key);
    writeAtomically(join(location.folder, SEALED_FILE), (fd) => {
      ftruncateSync(fd, BLOCKS_AT);
      const [, root] = writeBlocks(fd, header.fileKey(key), lock, { revision: 0, end: BLOCKS_AT }, build);
      writeAt(fd, 0, header.bytes);
      for (const at of ROOTS_AT) writeAt(fd, at, root);
      fdatasyncSync(fd);
      lock.confirm();
    });
  }

  /** Makes a durable copy of the file beside it, which nothing reads or removes, and gives its path. */
  static copyAside({ folder }: VaultLocation): string {
    const path = pathAside(folder);
    writeAtomically(path, readFileSync(join(folder, SEALED_FILE)));
    return path;
  }

  /** Like `copyAside`, but it leaves no file in use. */
  static moveAside({ folder }: VaultLocation): string {
    const path = pathAside(folder);
    renameWhenFree(join(folder, SEALED_FILE), path);
    syncFolder(folder);
    return path;
  }

  /** Removes the half-written files of killed writers, which may hold passwords that have since been removed. */
  static tidy({ folder }: VaultLocation): void {
    removeTemporaries(folder, SEALED_FILE);
  }

  get state(): State {
    return this.#root.state;
  }

  get size(): number {
    return this.#root.end;
  }

  #readNewestRoot(): { at: number; root: Root<State> } | undefined {
    const copies = ROOTS_AT.flatMap((at) => {
      const text = unseal(this.#key, "root", readAt(this.#fd, at, ROOT_BYTES));
      return text === undefined ? [] : { at, root: JSON.parse(text) as Root<State> };
    });
    copies.sort((a, b) => b.root.revision - a.root.revision);
    return copies[0];
  }

  read<Value>(pointer: Pointer): Value {
    return JSON.parse(this.readText(pointer)) as Value;
  }

  readText([offset, length, nonce]: Pointer): string {
    const block = readAt(this.#fd, offset, length);
    const text = nonceOf(block) === nonce ? unseal(this.#key, `block ${offset}`, block) : undefined;
    if (text === undefined) throw damagedStore(this.#vault, `the block at byte ${offset} fails its check`);
    return text;
  }

  /** How a block that fails its check seems to start. */
  peekDamaged([offset, length]: Pointer, bytes: number): string {
    return peekUnchecked(this.#key, readAt(this.#fd, offset, Math.min(length, OVERHEAD + bytes)), bytes);
  }

  /** Adds blocks and sets the state, all or nothing. It is on the disk when this returns. */
  append(lock: Lock, build: (writer: BlockWriter) => State): void {
    lock.confirm();
    ftruncateSync(this.#fd, this.#root.end);
    const [root, sealed] = writeBlocks(this.#fd, this.#key, lock, this.#root, build);
    fdatasyncSync(this.#fd);
    lock.confirm();
    for (const at of this.#writeOrder) {
      writeAt(this.#fd, at, sealed);
      fdatasyncSync(this.#fd);
    }
    this.#root = root;
  }

  close(): void {
    closeSync(this.#fd);
  }
}

import type { HistoryEntry } from "../logins/types.js";
import type { Bytes } from "../vault/cipher.js";
import { utf8 } from "./bytes.js";
import type { Clock, Dot } from "./clock.js";
import type { Version } from "./version.js";

/** What one write puts in `storage.sync`, before it is encrypted. */
export interface Parcel {
  /** The device that wrote it. */
  writer: string;
  versions: Version[];
}

type TombstoneRow = [id: string, clock: Clock, removedAt: number, print: string];
type LiveRow = [
  id: string,
  clock: Clock,
  marks: [key: Dot, password: Dot, details: Dot, kept: Dot | null],
  key: [origin: string, httpRealm: string | null, formActionOrigin: string | null, username: string],
  fields: [usernameField: string, passwordField: string],
  times: [timeCreated: number, timePasswordChanged: number, timeLastUsed: number, timesUsed: number],
  replacedAt: number[],
];
type Row = TombstoneRow | LiveRow;

const LENGTH_BYTES = 4;
const PADDED_TO = 128;
/** No login may hold this, so it both ends a password and pads. */
const END = "\0";

function toRow(version: Version): Row {
  const { id, clock } = version;
  if (!version.record) return [id, clock, version.removedAt, version.print];
  const { record, marks } = version;
  return [
    id,
    clock,
    [marks.key, marks.password, marks.details, marks.kept],
    [record.origin, record.httpRealm, record.formActionOrigin, record.username],
    [record.usernameField, record.passwordField],
    [record.timeCreated, record.timePasswordChanged, record.timeLastUsed, record.timesUsed],
    record.history.map(({ replacedAt }) => replacedAt),
  ];
}

function fromRow(row: Row, nextPassword: () => string): Version {
  if (row.length === 4) {
    const [id, clock, removedAt, print] = row;
    return { id, clock, record: null, removedAt, print };
  }
  const [id, clock, marks, key, fields, times, replacedAt] = row;
  const [origin, httpRealm, formActionOrigin, username] = key;
  const [usernameField, passwordField] = fields;
  const [timeCreated, timePasswordChanged, timeLastUsed, timesUsed] = times;
  const password = nextPassword();
  const history = replacedAt.map((time): HistoryEntry => ({ password: nextPassword(), replacedAt: time }));
  return {
    id,
    clock,
    marks: { key: marks[0], password: marks[1], details: marks[2], kept: marks[3] },
    record: {
      id,
      origin,
      formActionOrigin,
      httpRealm,
      username,
      password,
      usernameField,
      passwordField,
      timeCreated,
      timeLastUsed,
      timePasswordChanged,
      timesUsed,
      history,
    },
  };
}

function passwordsOf({ record }: Version): string[] {
  return record ? [record, ...record.history].map(({ password }) => password) : [];
}

async function pipe(bytes: Bytes, stream: CompressionStream | DecompressionStream): Promise<Bytes> {
  const piped = new Blob([bytes]).stream().pipeThrough(stream);
  return new Uint8Array(await new Response(piped).arrayBuffer());
}

/** Passwords stay out of the compression, or a parcel's size would tell how much one is like another, or like a guess. */
export async function encodeParcel({ writer, versions }: Parcel): Promise<Bytes> {
  const rows = await pipe(utf8(JSON.stringify([writer, versions.map(toRow)])), new CompressionStream("deflate"));
  const passwords = utf8(versions.flatMap(passwordsOf).join(END));
  const length = LENGTH_BYTES + rows.length + passwords.length;
  const bytes = new Uint8Array(Math.ceil(length / PADDED_TO) * PADDED_TO);
  new DataView(bytes.buffer).setUint32(0, rows.length);
  bytes.set(rows, LENGTH_BYTES);
  bytes.set(passwords, LENGTH_BYTES + rows.length);
  return bytes;
}

/** Takes only bytes that have been authenticated. */
export async function decodeParcel(bytes: Bytes): Promise<Parcel> {
  // A password may start with a byte order mark.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const rowsEnd = LENGTH_BYTES + new DataView(bytes.buffer).getUint32(0);
  const json = await pipe(bytes.slice(LENGTH_BYTES, rowsEnd), new DecompressionStream("deflate"));
  const [writer, rows] = JSON.parse(decoder.decode(json)) as [string, Row[]];
  const passwords = decoder.decode(bytes.slice(rowsEnd)).split(END).values();
  const nextPassword = (): string => passwords.next().value ?? "";
  return { writer, versions: rows.map((row) => fromRow(row, nextPassword)) };
}

import { bytesOf, type Snapshot } from "./area.js";
import { byText } from "./bytes.js";
import { openItem, type Item, type SaltedKey } from "./items.js";
import type { Keys } from "./keys.js";
import { decodeParcel, type Parcel } from "./parcel.js";

/** The items of one parcel that are in `storage.sync`. */
export interface Bundle {
  id: string;
  salt: string;
  names: string[];
  bytes: number;
}

export type OpenParcel = Bundle & Parcel;

/** A snapshot, as far as one device's keys can make sense of it. */
export interface Survey {
  parcels: OpenParcel[];
  /** Authentic, and in order of id. */
  farewells: OpenParcel[];
  /** Authentic parcels of which some items are missing. */
  partial: Bundle[];
  /** Data under a replaced key. It is not read, since whoever knew the old passphrase could have written it. */
  outdated: Bundle[];
  /** Data under a key that this device does not have. */
  foreign: Bundle[];
  /** The keys of all that is malformed or fails authentication. */
  garbage: string[];
}

function groupByParcel(items: Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of [...items].sort((a, b) => byText(a.parcelId, b.parcelId) || a.index - b.index)) {
    const name = `${item.parcelId} ${item.salt} ${item.end}`;
    groups.set(name, [...(groups.get(name) ?? []), item]);
  }
  return [...groups.values()];
}

async function openParcel(items: Item[], key: SaltedKey): Promise<Parcel | "partial" | "garbage"> {
  const opened = await Promise.all(items.map((item) => openItem(item, key)));
  const pieces = opened.filter((piece) => piece !== undefined);
  if (pieces.length < items.length) return "garbage";
  if (pieces.length < items[0]!.of) return "partial";
  return decodeParcel(new Uint8Array(await new Blob(pieces).arrayBuffer()));
}

export async function takeSurvey(snapshot: Snapshot, keys: Keys): Promise<Survey> {
  const garbage = [...snapshot.garbage];
  const survey: Survey = { parcels: [], farewells: [], partial: [], outdated: [], foreign: [], garbage };
  for (const items of groupByParcel(snapshot.items)) {
    const { parcelId, salt, end } = items[0]!;
    const names = items.map(({ name }) => name);
    const bundle: Bundle = { id: parcelId, salt, names, bytes: bytesOf(snapshot, names) };
    const key = [...keys.current, ...keys.ended].find((known) => known.salt === salt);
    if (!key) {
      // The farewell to a key that this device never had is for others to read.
      if (!end) survey.foreign.push(bundle);
    } else if (!end && keys.ended.includes(key)) {
      survey.outdated.push(bundle);
    } else {
      const parcel = await openParcel(items, key);
      if (parcel === "garbage") garbage.push(...names);
      else if (parcel === "partial") survey.partial.push(bundle);
      else (end ? survey.farewells : survey.parcels).push({ ...bundle, ...parcel });
    }
  }
  return survey;
}

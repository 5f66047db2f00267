import { currentHome, type Registration } from "../config.js";
import { Collections } from "../keyring/collections.js";
import { SCHEMA, type SecretService } from "../keyring/secret-service.js";
import { MARKER_SCHEMA } from "./format.js";
import { readTrustedMarker, type Marker } from "./marker.js";

export interface Clues {
  registration: Registration;
  /** The collection in which the vault's key was found. */
  keyPath?: string;
  /** The marker that the sealed file expects, if items have been written. */
  marker?: Marker;
  prompt: boolean;
}

/**
 * Finds and unlocks the collection of a vault's items. It is the one that they were first written to, wherever the
 * `default` alias has gone since: in KeePassXC that follows the active tab, which may be a shared database.
 */
export async function openItemsCollection(service: SecretService, clues: Clues): Promise<string> {
  const { registration, keyPath, marker, prompt } = clues;
  const { vault, collection: name } = registration;
  const collections = new Collections(service, { prompt });
  const home = currentHome(registration);
  // If the key has moved, the noted path may now be another database with the same file name.
  const keyHasMoved = keyPath !== undefined && keyPath !== home?.keyPath;
  if (!keyHasMoved && (await collections.openIfListed(home?.itemsPath))) return home!.itemsPath!;
  if (name !== "default" && (await service.isFleeting(name))) return service.openCollection(name, { prompt });

  if (marker) {
    const marked = await collections.find({
      attributes: { [SCHEMA]: MARKER_SCHEMA, vault },
      accepts: ({ secret }) => readTrustedMarker(secret.toString(), marker) !== undefined,
      first: keyPath,
      isThorough: true,
    });
    if (marked) return marked.collection;
    if (home) await collections.refuseIfAway(vault, home, home.itemsPath);
  }
  return keyPath ?? service.openCollection(name, { prompt });
}

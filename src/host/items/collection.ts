import { isGone } from "../keyring/errors.js";
import {
  SCHEMA,
  type Attributes,
  type Consent,
  type Item,
  type ItemContent,
  type SecretService,
} from "../keyring/secret-service.js";
import {
  isOneWriteAway,
  LOGIN_SCHEMA,
  MARKER_SCHEMA,
  sameAttributes,
  sameContent,
  withForeignAttributes,
} from "./format.js";
import type { Step } from "./plan.js";

/** An item that another program stored keeps the label that it was given. */
function needsNewLabel(item: Item, wanted: ItemContent): boolean {
  return Boolean(item.attributes.id) && !sameAttributes(item, wanted);
}

/** One vault's items, in an unlocked collection. */
export class ItemCollection {
  readonly vault: string;
  readonly path: string;
  readonly #service: SecretService;
  readonly #consent: Consent;

  constructor(service: SecretService, { path, vault, prompt }: Consent & { path: string; vault: string }) {
    this.vault = vault;
    this.#service = service;
    this.path = path;
    this.#consent = { prompt };
  }

  #attributes(schema: string): Attributes {
    return { [SCHEMA]: schema, vault: this.vault };
  }

  #search(schema: string): Promise<Item[]> {
    return this.#service.search(this.#attributes(schema), { ...this.#consent, collection: this.path });
  }

  readItems(): Promise<Item[]> {
    return this.#search(LOGIN_SCHEMA);
  }

  async readMarker(): Promise<string | undefined> {
    const [marker, second] = await this.#search(MARKER_SCHEMA);
    return second ? undefined : marker?.secret.toString();
  }

  async writeMarker(text: string): Promise<void> {
    const [marker, ...copies] = await this.#search(MARKER_SCHEMA);
    const secret = Buffer.from(text);
    await this.#deleteAll(copies);
    if (marker) return this.#service.setSecret(marker.path, secret);
    const label = `webext-logins: marker of vault ${this.vault}`;
    await this.#service.create(
      this.path,
      { label, attributes: this.#attributes(MARKER_SCHEMA), secret },
      this.#consent,
    );
  }

  async removeMarker(): Promise<void> {
    await this.#deleteAll(await this.#search(MARKER_SCHEMA));
  }

  /** Has the writes so far saved, where the provider would only do that later. */
  flush(): Promise<void> {
    return this.#service.provider.flush(this.path);
  }

  async #deleteAll(items: Item[]): Promise<void> {
    for (const { path } of items) await this.#service.delete(path, this.#consent);
  }

  /** The service has no compare-and-swap. A look just before each write is the nearest thing. */
  async #isUnchanged(item: Item): Promise<boolean> {
    const [now] = await this.#service.read([item.path], this.#consent);
    return now !== undefined && sameContent(now, item);
  }

  /** False if another program changed the item since it was read: then that change is left as it is. */
  async perform({ item, wanted }: Step): Promise<boolean> {
    if (item && wanted && isOneWriteAway(item, wanted)) {
      if (!this.#service.provider.storesByLabel || !needsNewLabel(item, wanted)) return this.#rewrite(item, wanted);
      wanted = { ...wanted, attributes: withForeignAttributes(wanted, item) };
    }
    // Changed in two writes, an item would for a moment pair a password with the wrong site or encoding.
    if (wanted) await this.#service.create(this.path, wanted, this.#consent);
    if (!item) return true;
    if (!(await this.#isUnchanged(item))) return false;
    await this.#deleteAll([item]);
    return true;
  }

  async #rewrite(item: Item, wanted: ItemContent): Promise<boolean> {
    if (!(await this.#isUnchanged(item))) return false;
    try {
      if (sameAttributes(item, wanted)) {
        await this.#service.setSecret(item.path, wanted.secret);
      } else {
        await this.#service.setAttributes(item.path, withForeignAttributes(wanted, item));
        if (needsNewLabel(item, wanted)) await this.#service.setLabel(item.path, wanted.label);
      }
      return true;
    } catch (error) {
      if (isGone(error)) return false;
      throw error;
    }
  }
}

import { invalid } from "../logins/errors.js";
import type { Fields } from "../logins/input.js";
import { Supports } from "./supports.js";

/** `nsIWritablePropertyBag2`, with the typed setters that a login's fields need. */
export class PropertyBag extends Supports {
  readonly #values = new Map<string, unknown>();

  /** The values of a bag, or of a plain object given in its place. Undefined for anything else. */
  static read(bag: unknown): Fields | undefined {
    if (bag instanceof PropertyBag) return Object.fromEntries(bag.#values);
    return Object.prototype.toString.call(bag) === "[object Object]" ? { ...(bag as Fields) } : undefined;
  }

  setProperty(name: string, value: unknown): void {
    this.#values.set(name, value);
  }

  getProperty(name: string): unknown {
    if (!this.hasKey(name)) throw invalid(name, `The property bag has no ${name}.`);
    return this.get(name);
  }

  deleteProperty(name: string): void {
    this.#values.delete(name);
  }

  hasKey(name: string): boolean {
    return this.#values.has(name);
  }

  get(name: string): unknown {
    return this.#values.get(name) ?? null;
  }

  readonly setPropertyAsAString = this.setProperty;
  readonly setPropertyAsACString = this.setProperty;
  readonly setPropertyAsAUTF8String = this.setProperty;
  readonly setPropertyAsBool = this.setProperty;
  readonly setPropertyAsInt32 = this.setProperty;
  readonly setPropertyAsUint32 = this.setProperty;
  readonly setPropertyAsInt64 = this.setProperty;
  readonly setPropertyAsUint64 = this.setProperty;
}

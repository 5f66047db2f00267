/**
 * What is known to be stored, with the writes that are not yet durable laid over it. Lifting a write shows what lies
 * below, so a failure puts back neither too much nor too little, whatever else has happened since.
 */
export class Overlay<Value> {
  #stored = new Map<string, Value>();
  /** For each key, its unsettled writes, oldest first. Null is a removal. */
  readonly #unsettled = new Map<string, { value: Value | null }[]>();
  readonly #show: (key: string, value: Value | null) => void;

  /** `show` is told of each key whose visible value may have changed. */
  constructor(show: (key: string, value: Value | null) => void) {
    this.#show = show;
  }

  setStored(key: string, value: Value | null): void {
    if (value === null) this.#stored.delete(key);
    else this.#stored.set(key, value);
    this.#update(key);
  }

  replaceStored(stored: Map<string, Value>): void {
    const before = this.#stored;
    this.#stored = stored;
    for (const key of new Set([...before.keys(), ...stored.keys()])) this.#update(key);
  }

  /** Lays a write on top, and gives the function that lifts it. */
  lay(key: string, value: Value | null): () => void {
    const write = { value };
    this.#unsettled.set(key, [...(this.#unsettled.get(key) ?? []), write]);
    this.#update(key);
    return () => {
      const others = this.#unsettled.get(key)?.filter((other) => other !== write);
      if (others?.length) this.#unsettled.set(key, others);
      else this.#unsettled.delete(key);
      this.#update(key);
    };
  }

  clear(): void {
    const keys = [...this.#unsettled.keys()];
    this.#unsettled.clear();
    this.replaceStored(new Map());
    for (const key of keys) this.#update(key);
  }

  #update(key: string): void {
    const top = this.#unsettled.get(key)?.at(-1);
    this.#show(key, top ? top.value : (this.#stored.get(key) ?? null));
  }
}

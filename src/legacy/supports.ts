/** `nsISupports`. Each object here has all of its interfaces at once, so asking for one gives the object itself. */
export class Supports {
  QueryInterface(wanted?: unknown): this;
  QueryInterface(): this {
    return this;
  }
}

function withHidden<Value extends object, Members extends object>(value: Value, members: Members): Value & Members {
  for (const [name, member] of Object.entries({ ...members, QueryInterface: () => value })) {
    Object.defineProperty(value, name, { value: member });
  }
  return value as Value & Members;
}

/** An array that is also an `nsIArray`. */
export function supportsArray<Item>(items: Item[]): Item[] {
  return withHidden(items, { queryElementAt: (index: number) => items[index] });
}

/** A string that is also an `nsISupportsString`. */
export function supportsString(data: string): object {
  return withHidden(Object(data), { data });
}

// An extension checks the host's answers with these, because a schema library would be a tenth of the background.

/** Gives a value as its type, or throws a `ShapeError`. The error never quotes the value. */
export type Shape<Value> = (value: unknown) => Value;

type Members = Record<string, Shape<unknown>>;
type OptionalKeys<Of extends Members> = {
  [Key in keyof Of]: undefined extends ReturnType<Of[Key]> ? Key : never;
}[keyof Of];
type ObjectOf<Of extends Members> = { [Key in Exclude<keyof Of, OptionalKeys<Of>>]: ReturnType<Of[Key]> } & {
  [Key in OptionalKeys<Of>]?: ReturnType<Of[Key]>;
};

export class ShapeError extends TypeError {
  /** The keys that lead to the value. */
  readonly path: string[] = [];
}

export function ensure(isWellFormed: unknown): asserts isWellFormed {
  if (!isWellFormed) throw new ShapeError("Malformed message");
}

export function text(value: unknown): string {
  ensure(typeof value === "string");
  return value;
}

export function number(value: unknown): number {
  ensure(Number.isFinite(value));
  return value as number;
}

export function boolean(value: unknown): boolean {
  ensure(typeof value === "boolean");
  return value;
}

export function nullable<Value>(shape: Shape<Value>): Shape<Value | null> {
  return (value) => (value === null ? null : shape(value));
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value) => (value === undefined ? undefined : shape(value));
}

export function array<Item>(shape: Shape<Item>): Shape<Item[]> {
  return (value) => {
    ensure(Array.isArray(value));
    return value.map((item) => shape(item));
  };
}

/** Unknown keys are dropped, so that a later release may add some. */
export function object<Of extends Members>(members: Of): Shape<ObjectOf<Of>> {
  const entries = Object.entries(members);
  return (value) => {
    ensure(typeof value === "object" && value !== null && !Array.isArray(value));
    const known: Record<string, unknown> = {};
    for (const [key, shape] of entries) {
      try {
        const member = shape((value as Record<string, unknown>)[key]);
        if (member !== undefined) known[key] = member;
      } catch (error) {
        if (error instanceof ShapeError) error.path.unshift(key);
        throw error;
      }
    }
    return known as ObjectOf<Of>;
  };
}

/** The value as its type, or undefined if it is malformed. */
export function tryShape<Value>(shape: Shape<Value>, value: unknown): Value | undefined {
  try {
    return shape(value);
  } catch {
    return undefined;
  }
}

import type { Field } from "./fields.js";

/** A failure whose message is already worded for the user. */
export class Problem extends Error {
  /** Where to show it, if it is about what was typed. */
  readonly field?: Field;

  constructor(message: string, { field, cause }: { field?: Field; cause?: unknown } = {}) {
    super(message, { cause });
    this.field = field;
  }
}

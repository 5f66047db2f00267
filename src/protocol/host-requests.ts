import * as z from "zod/mini";
import { loginRecord } from "./host.js";
import { ShapeError } from "./shape.js";

// Apart from host.ts, because only the host checks requests, and an extension ships no zod.

const login = z.transform((value, { issues }) => {
  try {
    return loginRecord(value);
  } catch (error) {
    issues.push({ code: "custom", input: null, path: error instanceof ShapeError ? error.path : [] });
    return z.NEVER;
  }
});

const common = {
  v: z.number(),
  id: z.number(),
  vault: z.string(),
  /** Whether the keyring may ask the user to unlock it. */
  prompt: z.boolean(),
};

export const request = z.discriminatedUnion("op", [
  z.object({
    ...common,
    op: z.literal("pull"),
    cursors: z.array(z.string()),
    /** Unless it is false, the host checks its whole file, and not only what it has to read. */
    verify: z.optional(z.boolean()),
    /** The caller can fill a new file, so the host may set a damaged one aside. */
    repair: z.optional(z.boolean()),
    tombstones: z.optional(z.boolean()),
  }),
  z.object({
    ...common,
    op: z.literal("push"),
    /** The head that these changes build on. They are stored whole, as one commit, or not at all. */
    after: z.nullable(z.string()),
    commit: z.string().check(z.regex(/^[\w-]{8,64}$/)),
    logins: z.array(login),
    removed: z.array(z.string()),
    /** For the tombstones of `removed`. */
    passwordTimes: z.optional(z.array(z.tuple([z.string(), z.number()]))),
  }),
  /** `create` lets the host make the vault's key if there is none, and no store that needs an earlier one. */
  z.object({ ...common, op: z.literal("secret"), salt: z.string().check(z.maxLength(256)), create: z.boolean() }),
  z.object({ ...common, op: z.literal("watch") }),
  z.object({ ...common, op: z.literal("vaults") }),
  // For `doctor`.
  z.object({ ...common, op: z.literal("health") }),
  z.object({ v: common.v, id: common.id, op: z.literal("hello") }),
]);

export type Request = z.infer<typeof request>;
export type Operation = Request["op"];
export type Params<Op extends Operation> = Omit<Extract<Request, { op: Op }>, "op" | keyof typeof common>;

export { readLogins } from "./read.js";
export { writeLogins } from "./write.js";
export type { ImportedLogin, ReadOptions, ReadResult, SkippedEntry, WriteFormat, WriteOptions } from "./types.js";

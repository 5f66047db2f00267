export { readColumns, readLogins } from "./read.js";
export { writeLogins } from "./write.js";
export type {
  ByteSource,
  ColumnChoice,
  ImportedLogin,
  ReadOptions,
  ReadResult,
  SkippedEntry,
  TableColumns,
  WriteFormat,
  WriteOptions,
} from "./types.js";

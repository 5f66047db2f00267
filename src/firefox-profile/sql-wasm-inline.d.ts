// This build of sql.js carries its WebAssembly inside it, so the bundled CLI needs no file beside it.
declare module "sql.js/dist/sql-wasm-inline.js" {
  import initSqlJs from "sql.js";
  export default initSqlJs;
}

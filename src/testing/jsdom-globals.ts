// Jest's jsdom hides globals that both browsers and Node have. The CommonJS build uses these in their place, and so
// sets none in the user's tests.

const nodeScope: typeof globalThis =
  globalThis.process?.getBuiltinModule?.("vm").runInThisContext("globalThis") ?? globalThis;

export const crypto = globalThis.crypto?.subtle ? globalThis.crypto : nodeScope.crypto;
export const structuredClone = globalThis.structuredClone ?? nodeScope.structuredClone;
export const TextDecoder = globalThis.TextDecoder ?? nodeScope.TextDecoder;
export const TextEncoder = globalThis.TextEncoder ?? nodeScope.TextEncoder;

import { describe } from "vitest";
import { sharedKeyring } from "./support/host.js";
import { testStore } from "./support/store-suite.js";

const keyring = sharedKeyring();

describe.each([
  ["the sealed store", {}],
  ["the sealed store over @napi-rs/keyring", { env: { WEBEXT_LOGINS_KEYRING: "native" } }],
  ["the items store", { store: "items" }],
])("%s", (_, options) => testStore(keyring, options));

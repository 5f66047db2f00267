import { createDiffieHellman, getDiffieHellman, randomBytes } from "node:crypto";
import { beforeEach, expect, test, vi } from "vitest";
import { newVault } from "../host/support/host.js";
import { findItems } from "../host/support/items.js";
import { shared } from "./support/desktop.js";
import { startKWallet } from "./support/kwallet.js";

// Only the choice of our random number is stood in for, so that each rare one comes up.
vi.mock("node:crypto", async (original) => {
  const crypto = await original();
  return { ...crypto, getDiffieHellman: vi.fn(crypto.getDiffieHellman) };
});

const keyring = shared(startKWallet);
const exchange = createDiffieHellman(getDiffieHellman("modp2").getPrime(), 2);

function exchangeWhere(suits) {
  do exchange.setPrivateKey(randomBytes(20));
  while (!suits(exchange.generateKeys()));
  return exchange;
}

beforeEach(() => void getDiffieHellman.mockImplementation(() => exchangeWhere(() => true)));

/** Gives a function that reads a new vault's key in a session of its own. */
async function keyReader() {
  const vault = newVault(keyring);
  await vault.host().secret({ prompt: true });
  return async () => String((await findItems(vault, { vault: vault.name }))[0].secret);
}

test.each([
  ["is a byte short", (key) => key.length < 128],
  ["starts with nine set bits", (key) => key.length === 128 && key.readUInt16BE() >= 0xff80],
])("a session works when our public key %s", async (_, suits) => {
  const readKey = await keyReader();
  const key = await readKey();
  getDiffieHellman.mockImplementationOnce(() => exchangeWhere(suits));
  expect(await readKey()).toBe(key);
});

test("a session works when the shared number starts with a zero", async () => {
  const readKey = await keyReader();
  const key = await readKey();
  // KWallet's half is random too, so it takes about 256 sessions.
  const computeSecret = vi.spyOn(exchange, "computeSecret");
  while (!computeSecret.mock.results.some(({ value }) => value[0] === 0)) expect(await readKey()).toBe(key);
});

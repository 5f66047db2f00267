import { KeyringConnection } from "../../../src/host/keyring/connection.js";

export const SCHEMA = ["xdg:schema", "org.webextlogins.Login"];
export const KEY_SCHEMA = { "xdg:schema": "org.webextlogins.Key" };

/** Passwords that keyrings are known to damage, or that come near to it. */
export const AWKWARD_PASSWORDS = [
  "two\nlines",
  "carriage\rreturn",
  "back\\slash\\n",
  " leading",
  "trailing ",
  "\ttab",
  "a{TITLE}b",
  "{REF:P@I:46C9B1FFBD4ABC4BBB260C6190BAD20C}",
  "{S:origin}{url:host}",
  '{"json":"x"}',
  "{} { } {1}",
  "\u007f\u0080\u0081",
  "\ufeffmark",
  "\uffff\u2028",
  "pässwörd 🔑",
  "semi;colon=#[group]%20",
  "aGVsbG8=",
];

/** Runs `work` with a client of the Secret Service that this vault uses. */
export async function withService(vault, work) {
  vault.useEnv();
  const connection = new KeyringConnection();
  try {
    return await work(await connection.service());
  } finally {
    connection.close();
  }
}

/** The matching items of every unlocked collection. */
export const findItems = (vault, attributes) =>
  withService(vault, (service) => service.search(attributes, { prompt: false }));

export async function removeItems(vault, attributes) {
  for (const { path } of await findItems(vault, attributes)) {
    await withService(vault, (service) => service.delete(path, { prompt: false }));
  }
}

/** What another program can do to one vault's items. */
export function outsider(keyring, vault) {
  const words = (attributes) => [...SCHEMA, "vault", vault.name, ...Object.entries(attributes).flat()];
  const run = async (args, input) => (await keyring.secretTool(args, input)).stdout;
  const list = (attributes = { [SCHEMA[0]]: SCHEMA[1] }) => findItems(vault, { vault: vault.name, ...attributes });
  const edit = async (id, change) => {
    const [item] = await list({ id });
    await withService(vault, (service) => change(service, item));
  };
  return {
    store: (attributes, secret, ...flags) => run(["store", "--label=Mine", ...flags, ...words(attributes)], secret),
    lookup: (attributes) => run(["lookup", ...words(attributes)]),
    clear: (attributes) => run(["clear", ...words(attributes)]),
    list,
    /** As Seahorse does it: the attributes stay. */
    setSecret: (id, secret) => edit(id, (service, { path }) => service.setSecret(path, Buffer.from(secret))),
    setAttributes: (id, changes) =>
      edit(id, (service, { path, attributes }) => service.setAttributes(path, { ...attributes, ...changes })),
  };
}

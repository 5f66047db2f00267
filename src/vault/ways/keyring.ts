import { keyringError, LoginsError, type KeyringReason } from "../../logins/errors.js";
import { fromBase64, importKey, randomBytes, seal, toBase64, unseal, type Sealed } from "../cipher.js";
import { dataKeyOf, type SecretRequest, type Unwrapped, type Way, type WayContext } from "./way.js";

export interface KeyringWrap extends Sealed {
  salt: string;
  /** The host's vault whose key made the secret. Format 1 did not record it. */
  vault?: string;
}

/** What the host says when it is asked under the wrong name. */
const NAME_REASONS: (KeyringReason | undefined)[] = ["hostMissing", "hostForbidden", "keyMissing"];

function mayBeWrongName(error: unknown): error is LoginsError {
  return error instanceof LoginsError && NAME_REASONS.includes(error.reason);
}

async function secretsFor(request: SecretRequest, { sources, prompt }: WayContext): Promise<string[]> {
  if (!sources.keyring) {
    throw new LoginsError("unsupported", "The keyring mode needs the keyring option of installLogins.");
  }
  const answer = await sources.keyring({ prompt })(request);
  return Array.isArray(answer) ? answer : [answer];
}

function placeOf({ vaultId }: WayContext): string {
  return `${vaultId}/keyring`;
}

/** The cause goes first, because a command ends its message. */
function withCause(cause: string, error: LoginsError): LoginsError {
  return keyringError(error.reason!, `${cause} ${error.message}`, error.fix);
}

async function unwrapUnder(vault: string | undefined, wrap: KeyringWrap, context: WayContext): Promise<Unwrapped> {
  const secrets = await secretsFor({ salt: wrap.salt, create: false, vault }, context);
  for (const secret of secrets) {
    const wrappingKey = await importKey(fromBase64(secret));
    const plain = await unseal(wrappingKey, placeOf(context), wrap);
    if (!plain) continue;
    const dataKey = await dataKeyOf(plain);
    if (vault === wrap.vault) return dataKey;
    return { ...dataKey, renew: async () => ({ fields: { keyring: { ...wrap, vault } } }) };
  }
  throw keyringError(
    "keyMissing",
    "The keyring no longer holds the key that protects this vault. Restore the keyring, or unlock with the recovery password.",
  );
}

/** For a wrap that records its host vault. */
async function unwrapNamed(wrap: KeyringWrap, context: WayContext): Promise<Unwrapped> {
  const configured = context.sources.hostVaults?.configured;
  try {
    return await unwrapUnder(wrap.vault, wrap, context);
  } catch (error) {
    if (wrap.vault === configured || !mayBeWrongName(error)) throw error;
    const cause = `keyring.vault is now "${configured}", but this vault's key was made under "${wrap.vault}", which the host must still allow.`;
    throw withCause(cause, error);
  }
}

/** For a wrap that records no host vault: tries the configured name, and then every other that the host allows. */
async function unwrapUnnamed(wrap: KeyringWrap, context: WayContext): Promise<Unwrapped> {
  const { hostVaults } = context.sources;
  try {
    return await unwrapUnder(hostVaults?.configured, wrap, context);
  } catch (error) {
    if (!hostVaults || !mayBeWrongName(error)) throw error;
    for (const vault of await hostVaults.allowed()) {
      if (vault === hostVaults.configured) continue;
      try {
        return await unwrapUnder(vault, wrap, context);
      } catch (other) {
        if (!mayBeWrongName(other)) throw other;
      }
    }
    throw withCause("If keyring.vault was renamed, this vault opens only under the old name.", error);
  }
}

/** A secret that the host derives from its own key in the keyring. */
export const keyring: Way = {
  canLock: true,
  opensByItself: true,
  isIn: (header) => !!header.keyring?.salt,

  async wrap({ bytes }, { mode }, context) {
    if (mode !== "keyring") return undefined;
    const salt = toBase64(randomBytes(16));
    const [secret] = await secretsFor({ salt, create: true }, context);
    const wrappingKey = await importKey(fromBase64(secret!));
    const sealed = await seal(wrappingKey, placeOf(context), bytes);
    const vault = context.sources.hostVaults?.configured;
    return { keyring: { salt, ...sealed, ...(vault && { vault }) } };
  },

  unwrap(header, _given, context) {
    const wrap = header.keyring!;
    return wrap.vault ? unwrapNamed(wrap, context) : unwrapUnnamed(wrap, context);
  },
};

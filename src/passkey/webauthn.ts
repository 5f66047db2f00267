import { LoginsError } from "../logins/errors.js";
import type { Passkey, PasskeySecret } from "../logins/types.js";

type Bytes = Uint8Array<ArrayBuffer>;

/** ES256, EdDSA and RS256. No signature is ever checked, so any will do. */
const ALGORITHMS = [-7, -8, -257];
/** An authenticator has one PRF for a verified user and another for anyone who holds it. */
const USER_VERIFICATION = "required";

function randomBytes(length: number): Bytes {
  return crypto.getRandomValues(new Uint8Array(length));
}

/** Some password managers give a plain array where a buffer is due. */
function toBase64(source: BufferSource): string {
  return btoa(String.fromCharCode(...new Uint8Array(source as ArrayBuffer)));
}

function fromBase64(text: string): Bytes {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function toBase64Url(base64: string): string {
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function newSalt(): string {
  return toBase64(randomBytes(32));
}

function explain(error: unknown): LoginsError {
  const { name } = error as Error;
  // On purpose, browsers give one error for a refusal, a timeout, and an authenticator that lacks the passkey.
  if (["NotAllowedError", "AbortError", "TimeoutError"].includes(name)) {
    const message =
      "The passkey's prompt was cancelled or timed out, or no passkey fitted. Try again, or use the password.";
    return new LoginsError("permission", message, { reason: "dismissed" });
  }
  if (name === "SecurityError") {
    const message =
      "The browser refused this rpId. It needs a host permission for that very domain, and Firefox 150 or later.";
    return new LoginsError("unsupported", message);
  }
  return new LoginsError("unsupported", `The browser could not use a passkey (${name}). Use the password.`);
}

async function prompt(request: () => Promise<Credential | null>): Promise<{ id: string; secret?: string }> {
  try {
    const credential = (await request()) as PublicKeyCredential | null;
    if (!credential) throw new DOMException("No credential", "NotAllowedError");
    const output = credential.getClientExtensionResults().prf?.results?.first;
    return { id: toBase64(credential.rawId), secret: output && toBase64(output) };
  } catch (error) {
    throw explain(error);
  }
}

/** Has the user pick one of these passkeys, which share a relying party, and gives its secret. */
export async function askForSecret(passkeys: Passkey[], signal?: AbortSignal): Promise<PasskeySecret> {
  const { rpId, salt } = passkeys[0]!;
  const prf: AuthenticationExtensionsPRFInputs = { eval: { first: fromBase64(salt) } };
  // Not every provider has this, so passkeys share a salt unless two were made at once.
  for (const other of passkeys.filter((passkey) => passkey.salt !== salt)) {
    prf.evalByCredential = { ...prf.evalByCredential, [toBase64Url(other.id)]: { first: fromBase64(other.salt) } };
  }
  const publicKey: PublicKeyCredentialRequestOptions = {
    ...(rpId && { rpId }),
    challenge: randomBytes(32),
    allowCredentials: passkeys.map(({ id }) => ({ type: "public-key", id: fromBase64(id) })),
    userVerification: USER_VERIFICATION,
    extensions: { prf },
  };
  const { id, secret } = await prompt(() => navigator.credentials.get({ publicKey, signal }));
  if (secret) return { id, secret };
  throw new LoginsError(
    "unsupported",
    "This authenticator has no PRF, so it cannot hold a key. Use another one, or the password.",
  );
}

export interface NewCredential extends Omit<Passkey, "id"> {
  name: string;
  signal?: AbortSignal;
}

/** Makes a passkey, and gives its secret. */
export async function createCredential({ rpId, salt, name, signal }: NewCredential): Promise<PasskeySecret> {
  const publicKey: PublicKeyCredentialCreationOptions = {
    rp: { name, ...(rpId && { id: rpId }) },
    // With the id of an earlier user, the authenticator would overwrite that user's passkey.
    user: { id: randomBytes(16), name, displayName: name },
    challenge: randomBytes(32),
    pubKeyCredParams: ALGORITHMS.map((alg) => ({ type: "public-key", alg })),
    authenticatorSelection: { residentKey: "preferred", userVerification: USER_VERIFICATION },
    extensions: { prf: { eval: { first: fromBase64(salt) } } },
  };
  const { id, secret } = await prompt(() => navigator.credentials.create({ publicKey, signal }));
  // Many authenticators give a result only at `get`, so that is the one sure test.
  return secret ? { id, secret } : askForSecret([{ id, rpId, salt }], signal);
}

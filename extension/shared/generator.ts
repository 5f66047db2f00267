/** Without l, I, O, 0 and 1, which look alike. Many sites want one character of each class. */
export const CLASSES = ["abcdefghijkmnopqrstuvwxyz", "ABCDEFGHJKLMNPQRSTUVWXYZ", "23456789", "!#$%&*?@^_"];
const ALPHABET = CLASSES.join("");
const LENGTH = 20;
/** Bytes from here up would favour the start of the alphabet. */
const BYTE_LIMIT = 256 - (256 % ALPHABET.length);

function secureByte(): number {
  return crypto.getRandomValues(new Uint8Array(1))[0]!;
}

/** Every password with a character of each class is as likely as any other: misfits are drawn again, never patched. */
export function generatePassword(randomByte = secureByte): string {
  for (;;) {
    const characters: string[] = [];
    while (characters.length < LENGTH) {
      const byte = randomByte();
      if (byte < BYTE_LIMIT) characters.push(ALPHABET.charAt(byte % ALPHABET.length));
    }
    if (CLASSES.every((members) => characters.some((one) => members.includes(one)))) return characters.join("");
  }
}

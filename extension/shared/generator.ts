/** Without l, I, O, 0 and 1, which look alike. Many sites want one character of each class. */
export const CLASSES = ["abcdefghijkmnopqrstuvwxyz", "ABCDEFGHJKLMNPQRSTUVWXYZ", "23456789", "!#$%&*?@^_"];
export const LENGTHS = { shortest: 8, longest: 64 };

const ALPHABET = CLASSES.join("");
/** Bytes from here up would favour the start of the alphabet. */
const BYTE_LIMIT = 256 - (256 % ALPHABET.length);

interface GeneratorOptions {
  /** One outside `LENGTHS` is taken as the nearest inside. */
  length: number;
  randomByte?(): number;
}

function secureByte(): number {
  return crypto.getRandomValues(new Uint8Array(1))[0]!;
}

function drawCharacters(count: number, randomByte: () => number): string[] {
  const characters: string[] = [];
  while (characters.length < count) {
    const byte = randomByte();
    if (byte < BYTE_LIMIT) characters.push(ALPHABET.charAt(byte % ALPHABET.length));
  }
  return characters;
}

function hasEveryClass(characters: string[]): boolean {
  return CLASSES.every((members) => characters.some((character) => members.includes(character)));
}

/** Every password with a character of each class is as likely as any other: one that lacks a class is drawn again. */
export function generatePassword({ length, randomByte = secureByte }: GeneratorOptions): string {
  const count = Math.min(Math.max(length, LENGTHS.shortest), LENGTHS.longest);
  for (;;) {
    const characters = drawCharacters(count, randomByte);
    if (hasEveryClass(characters)) return characters.join("");
  }
}

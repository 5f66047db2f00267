const SHORTEST = 8;
const FEWEST_BITS = 35;

/** What guessers try first. Each counts as one character. */
const COMMON_WORDS =
  /passw(or)?[dt]|passphrase|letmein|welcome|iloveyou|admin|login|secret|master|monkey|dragon|football|baseball|sunshine|princess|superman|starwars|trustno|changeme|whatever|computer|hunter|shadow|summer|winter|hello|test/g;
const YEAR = /(19|20)\d\d/g;
const RUNS = [
  "abcdefghijklmnopqrstuvwxyz",
  "01234567890",
  "qwertyuiop",
  "asdfghjkl",
  "zxcvbnm",
  "1qaz2wsx3edc",
  "azerty",
];
const DISGUISES: Record<string, string> = { "@": "a", $: "s", "0": "o", "3": "e" };
const DISGUISED_LETTER = /(?<=[a-z])[@$03]+(?=[a-z])/g;
const REPEATED_PART = /(.+?)\1+/gu;

const CLASS_SIZES: [members: RegExp, size: number][] = [
  [/[a-z]/, 26],
  [/[A-Z]/, 26],
  [/\d/, 10],
  [/[^a-z\d]/i, 20],
  [/[^ -~]/, 100],
];

function undisguise(characters: string): string {
  return [...characters].map((character) => DISGUISES[character]).join("");
}

function continuesRun(previous: string, character: string): boolean {
  return RUNS.some((run) => run.includes(previous + character) || run.includes(character + previous));
}

/** The length that is left once common words, years, repeats and runs have been discounted. */
function effectiveLength(password: string): number {
  const plain = password.toLowerCase().replace(DISGUISED_LETTER, undisguise);
  const withoutWords = plain.replace(COMMON_WORDS, "w").replace(YEAR, "y");
  const characters = [...withoutWords.replace(REPEATED_PART, "$1")];
  let length = 0;
  for (const [index, character] of characters.entries()) {
    const previous = characters[index - 1];
    length += previous && continuesRun(previous, character) ? 0.2 : 1;
  }
  return length;
}

/** True for what is short, or is made of the commonest patterns. False does not mean strong: it has no dictionary. */
export function isVeryWeak(password: string): boolean {
  if ([...password].length < SHORTEST) return true;
  const classes = CLASS_SIZES.filter(([members]) => members.test(password));
  const alphabetSize = classes.reduce((sum, [, size]) => sum + size, 0);
  return effectiveLength(password) * Math.log2(alphabetSize) < FEWEST_BITS;
}

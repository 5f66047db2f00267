import punycode from "punycode/punycode.js";

/** An alphabet in which a label may be shown. A label that mixes two is never shown. */
interface Alphabet {
  label: RegExp;
  /** Matches a label that could be taken for Latin letters or for punctuation. */
  imitation?: RegExp;
  /** The top-level domains to which it is limited. */
  domains?: string[];
}

const ALPHABETS: Alphabet[] = [
  // Only accents that are easy to see: none on i or l, and no single dot.
  { label: /^[a-z\d\-àáâãäåæçèéêëñòóôõöøùúûüýÿßăąćčęěğńňőœřśşšůűźž]+$/u },
  { label: /^[a-z\d\-àáâãçéêíñóôõúü]+$/u, domains: ["ar", "br", "cl", "es", "mx", "pt"] },
  { label: /^[a-z\d\-áäčďéěíňóöôőřšťúüůűýž]+$/u, domains: ["cz", "hu", "sk"] },
  { label: /^[a-z\d\-ąćęłńóśźż]+$/u, domains: ["pl"] },
  { label: /^[\d\-а-яёєіїґўђјљњћџ]+$/u, imitation: /^[^джилфцчэюяйђљњџ]+$/u },
  { label: /^[\d\-а-яёєіїґўђјљњћџ]+$/u, domains: ["бг", "бел", "мкд", "рф", "срб", "укр"] },
  { label: /^[\d\-ά-ώ]+$/u, imitation: /^[^δζθλξπφψ]+$/u },
  { label: /^[\d\-ά-ώ]+$/u, domains: ["ελ"] },
  {
    label: /^[\d\-ぁ-ゖァ-ヺー々\u4e00-\u9fff]+$/u,
    imitation: /[丨丶丿乀乁]|^[\d\-一二十丁丅口ーニノソンロトくへヘ]+$/u,
  },
  { label: /^[\d\-가-힣]+$/u },
];

const ENCODED_HOST = /(?<=:\/\/)[^:/]*xn--[^:/]*/;

function decodeHost(host: string): string {
  try {
    const decoded = punycode.toUnicode(host);
    // `xn--apple-` decodes to `apple`, which is another name.
    return punycode.toASCII(decoded) === host ? decoded : host;
  } catch {
    return host;
  }
}

function isUnmistakable(label: string, topLevelDomain: string): boolean {
  if (/^[\w-]*$/.test(label)) return true;
  return ALPHABETS.some((alphabet) => {
    const isAllowedHere = alphabet.domains?.includes(topLevelDomain) ?? true;
    return isAllowedHere && alphabet.label.test(label) && !alphabet.imitation?.test(label);
  });
}

/** The host in Unicode, unless that could pass for another name. */
function readableHost(host: string): string {
  const labels = decodeHost(host).split(".");
  const topLevelDomain = labels.at(-1)!;
  return labels.every((label) => isUnmistakable(label, topLevelDomain)) ? labels.join(".") : host;
}

/** An origin to show: `https://bücher.de`, but `https://xn--pple-43d.com` for an "apple" with a Cyrillic letter. */
export function readableOrigin(origin: string): string {
  return origin.replace(ENCODED_HOST, readableHost);
}

/** An origin with its host in Unicode, whatever that looks like. It is for matching, and must never be shown. */
export function decodedOrigin(origin: string): string {
  return origin.replace(ENCODED_HOST, decodeHost);
}

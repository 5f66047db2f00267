/** Paths and names may hold control characters, which a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\p{Bidi_Control}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function say(text: string): void {
  console.log(printable(text));
}

import type { VNode } from "preact";

/** An address that breaks before a dot or after `//`, and inside a word only if that alone is too long for the line. */
export function Address({ text }: { text: string }): VNode {
  const [first, ...rest] = text.split(/(?=\.)|(?<=\/\/)/);
  return (
    <bdi>
      {first}
      {rest.flatMap((part, index) => [<wbr key={index} />, part])}
    </bdi>
  );
}

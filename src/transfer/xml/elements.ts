import { SaxesParser } from "saxes";
import { damaged, MAX_DEPTH, MAX_ENTRIES, pastLimit, tooDeep } from "../refusals.js";

/** A real export of 64 MiB has about half as many. */
const MAX_NODES = 5_000_000;

export interface XmlElement {
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

export interface XmlVisitor {
  /** Gets the name of the outermost element, before the rest is parsed. */
  start(name: string): void;
  /** Gets each element as it ends. One that it takes is not added to its parent, which keeps the memory low. */
  take(element: XmlElement, ancestors: XmlElement[]): boolean;
}

export function childrenOf(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

export function childOf(element: XmlElement | undefined, name: string): XmlElement | undefined {
  return element?.children.find((child) => child.name === name);
}

/** Parses XML, and expands no entity that the file declares. */
export function visitXml(text: string, visitor: XmlVisitor): void {
  const parser = new SaxesParser();
  const open: XmlElement[] = [];
  let nodes = 0;
  /** The nodes in memory, now and as each open element began. */
  let held = 0;
  const heldBefore: number[] = [];

  function countNode(): void {
    if (++nodes > MAX_NODES) throw pastLimit(`over ${MAX_NODES} XML elements`);
    if (++held > MAX_ENTRIES) throw pastLimit(`over ${MAX_ENTRIES} XML elements that are no entries`);
  }

  function addText(piece: string): void {
    const element = open.at(-1);
    if (element && !element.children.length) element.text += piece;
  }

  parser.on("opentagstart", () => heldBefore.push(held));
  parser.on("attribute", countNode);
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    if (!open.length) visitor.start(name);
    if (open.length >= MAX_DEPTH) throw tooDeep();
    countNode();
    open.push({ name, attributes, children: [], text: "" });
  });
  parser.on("closetag", () => {
    const element = open.pop()!;
    const heldWithout = heldBefore.pop()!;
    if (visitor.take(element, open)) held = heldWithout;
    else open.at(-1)?.children.push(element);
  });
  parser.on("error", () => {
    // The parser's message may quote the file.
    throw damaged(`The file is not valid XML, from line ${parser.line}.`);
  });
  parser.write(text).close();
}

/** Whatever is falsy is left out, so that a child can depend on a condition. A string is always text. */
export type Child = Node | string | false | null | undefined | Child[];

type Attributes = Record<string, string | boolean | undefined>;

let lastId = 0;

export function newId(): string {
  lastId += 1;
  return `logins-${lastId}`;
}

function nodesOf(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  return child ? [child] : [];
}

export function setChildren(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodesOf(children));
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "string") element.setAttribute(name, value);
    else if (value) element.setAttribute(name, "");
  }
  setChildren(element, children);
  return element;
}

export function hasFocus(element: Element): boolean {
  return element.contains((element.getRootNode() as ShadowRoot).activeElement);
}

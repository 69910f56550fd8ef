export type Child = Node | string | false | undefined;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

/** All of the page is made through this, so a string is always text and never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...present(children));
  return made;
}

/** What would look the same is left in place, and so needs no new layout and keeps its scroll position. */
export function fill(parent: Element, ...children: Child[]): void {
  const nodes = present(children).map((child) => (typeof child === "string" ? new Text(child) : child));
  const old = [...parent.childNodes];
  if (old.length !== nodes.length) return parent.replaceChildren(...nodes);
  for (const [index, node] of nodes.entries()) {
    if (!old[index]?.isEqualNode(node)) old[index]?.replaceWith(node);
  }
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", "", label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

export function cardHead(title: string, ...rest: Child[]): HTMLElement {
  return element("div", "card-head", element("h3", "", title), ...rest);
}

/** A table that is too wide scrolls by itself, as a name that is broken in two is hard to read. */
export function table(headings: string[], rows: HTMLTableRowElement[]): HTMLElement {
  const head = element("thead", "", element("tr", "", ...headings.map((text) => element("th", "", text))));
  return element("div", "table", element("table", "", head, element("tbody", "", ...rows)));
}

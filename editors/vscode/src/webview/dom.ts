import type { FromWebview } from "../protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

export const host = acquireVsCodeApi();

type Attributes = Record<string, string | number>;
type Child = Node | string;

/** Strings become text nodes, so no name is ever read as markup. */
function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function card(kind: string, heading: Child[], ...content: Child[]): HTMLElement {
  return html("section", { class: `card ${kind}` }, html("header", {}, ...heading), ...content);
}

export function note(text: string): HTMLElement {
  return html("p", { class: "note" }, text);
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

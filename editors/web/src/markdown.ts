/** The little Markdown that a hover holds, as elements. Nothing in it is ever read as HTML. */

import { html } from "../../vscode/src/webview/dom";

/** A fenced block, or else a paragraph. */
const PASSAGE = /^(`{3,}).*\n([^]*?)\n\1$|^.+(?:\n.+)*/gm;
/** An escaped character, code, or anything else. */
const INLINE = /\\(.)|`([^`]+)`|[^\\`]+|./g;

function inline(text: string): (Node | string)[] {
  const node = ([all, escaped, code]: RegExpExecArray) => (code ? html("code", {}, code) : (escaped ?? all));
  return Array.from(text.matchAll(INLINE), node);
}

export function render(markdown: string): HTMLElement[] {
  return Array.from(markdown.matchAll(PASSAGE), ([all, , code]) => {
    if (code !== undefined) {
      return html("pre", {}, code);
    }
    const heading = /^\*\*(.*)\*\*$/.exec(all)?.[1];
    return heading ? html("h2", {}, ...inline(heading)) : html("p", {}, ...inline(all));
  });
}

/** The parts of the page around the editor: the notice, the status, the problems and the actions. */

import type { EditorView } from "@codemirror/view";
import { describe } from "../../vscode/src/errors";
import { html } from "../../vscode/src/webview/dom";
import { applyEdits, reveal } from "./editor";
import { type Engine, Withdrawn } from "./engine";
import type { Diagnostic } from "./messages";

/** The length of the list of problems. The others are still underlined in the text. */
const MAX_PROBLEMS = 50;

export function element<E extends HTMLElement>(id: string, type: new () => E): E {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page has no element ${id}.`);
  }
  return found;
}

export function button(onClick: () => void, ...content: (Node | string)[]): HTMLButtonElement {
  const made = html("button", { type: "button" }, ...content);
  made.addEventListener("click", onClick);
  return made;
}

/** It stays until the next one, or until it is closed. With no lines, there is none. */
export function notify(lines: string[], kind: "note" | "error" = "note"): void {
  const notice = element("notice", HTMLElement);
  const close = button(() => {
    notify([]);
  }, "Close");
  notice.className = kind;
  notice.replaceChildren(...(lines.length > 0 ? [html("p", {}, lines.join("\n")), close] : []));
}

/** Runs what the user has asked for, and shows why if it fails. */
export function attempt(work: () => Promise<void>): void {
  notify([]);
  work().catch((error: unknown) => {
    if (!(error instanceof Withdrawn)) {
      notify([describe(error)], "error");
    }
  });
}

export function showStatus(state: "busy" | "idle" | "stopped"): void {
  const status = element("status", HTMLElement);
  if (status.className !== state) {
    status.className = state;
    status.textContent = { busy: "Working…", idle: "", stopped: "Stopped" }[state];
  }
}

export function showProblems(view: EditorView, diagnostics: Diagnostic[]): void {
  const rows = diagnostics.slice(0, MAX_PROBLEMS).map(({ extent, severity, message }) => {
    const line = html("span", { class: "line" }, `Line ${view.state.doc.lineAt(extent.from).number}`);
    const text = message.split("`").map((part, index) => (index % 2 ? html("code", {}, part) : part));
    return html(
      "li",
      { class: severity },
      button(
        () => {
          reveal(view, extent);
        },
        line,
        html("span", {}, ...text),
      ),
    );
  });
  element("problems", HTMLElement).replaceChildren(...rows);
}

export function showActions(view: EditorView, engine: Engine, titles: string[]): void {
  const actions = element("actions", HTMLElement);
  // The same buttons stay, so that one keeps the focus or a click that is under way.
  if (JSON.stringify(titles) === actions.dataset.titles) {
    return;
  }
  const offer = (title: string, index: number) =>
    button(() => {
      attempt(async () => {
        applyEdits(view, await engine.ask("apply", { index, title }));
      });
    }, title);
  actions.dataset.titles = JSON.stringify(titles);
  actions.replaceChildren(...titles.map(offer));
}

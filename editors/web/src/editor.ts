/** CodeMirror, with the engine's hovers and completions. */

import { autocompletion, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentService } from "@codemirror/language";
import { type ChangeSpec, EditorState, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { html } from "../../vscode/src/webview/dom";
import type { Engine } from "./engine";
import { render } from "./markdown";
import { layers } from "./marks";
import type { Extent } from "./messages";

function hovers(engine: Engine): Extension {
  return hoverTooltip(
    async (_, at) => {
      const hover = await engine.ask("hover", { at }).catch(() => null);
      if (!hover) {
        return null;
      }
      const dom = html("div", { class: "hover" }, ...render(hover.markdown));
      return { pos: hover.extent.from, end: hover.extent.to, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
}

function completions(engine: Engine): CompletionSource {
  return async (context) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u)) {
      return null;
    }
    const offers = await engine.ask("complete", { at: context.pos }).catch(() => []);
    const options = offers.map(({ label, detail, text }) => ({ label, detail, apply: text }));
    return offers[0] ? { ...offers[0].extent, options } : null;
  };
}

/** A new line stands where the one before does, or deeper after an opening brace. */
const indentation = indentService.of((context, at) => {
  const before = context.lineAt(at, -1);
  return context.lineIndent(before.from, -1) + (before.text.trimEnd().endsWith("{") ? context.unit : 0);
});

export function createEditor(parent: Element, doc: string, engine: Engine, extra: Extension): EditorView {
  const extensions = [
    lineNumbers(),
    history(),
    bracketMatching(),
    indentation,
    layers,
    hovers(engine),
    // Nothing is selected at first, so Enter after a short name such as `a` starts a new line.
    autocompletion({ override: [completions(engine)], icons: false, selectOnOpen: false }),
    keymap.of([...defaultKeymap, ...historyKeymap]),
    placeholder("Type an automaton, pick an example, or drop a file here."),
    EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Text" }),
    // The page opens a dropped file, so the editor must not paste it.
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    extra,
  ];
  return new EditorView({ parent, doc, extensions });
}

/** Applies the edits as one step for Undo. */
export function applyEdits(view: EditorView, changes: ChangeSpec): void {
  view.dispatch({ changes, annotations: isolateHistory.of("full") });
}

/** Replaces the whole text. Undo brings the old one back. */
export function replaceText(view: EditorView, insert: string): void {
  applyEdits(view, { from: 0, to: view.state.doc.length, insert });
  view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
}

export function reveal(view: EditorView, { from, to }: Extent): void {
  const within = (at: number) => Math.min(at, view.state.doc.length);
  view.dispatch({ selection: { anchor: within(from), head: within(to) }, scrollIntoView: true });
  view.focus();
}

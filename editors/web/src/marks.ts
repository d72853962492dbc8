/** What the engine adds to the text: colours, hints and diagnostics. Each follows the edits until the next comes. */

import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { html } from "../../vscode/src/webview/dom";
import type { Colour, Hint, Marks } from "./messages";

function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) => effects.findLast((effect) => effect.is(replace))?.value ?? old.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { replace, field };
}

const [colourLayer, hintLayer] = [layer(), layer()];
export const layers = [colourLayer.field, hintLayer.field];

class HintWidget extends WidgetType {
  constructor(private readonly hint: Hint) {
    super();
  }

  override eq({ hint }: HintWidget): boolean {
    return hint.label === this.hint.label && hint.tooltip === this.hint.tooltip;
  }

  toDOM(): HTMLElement {
    return html("span", { class: "hint", title: this.hint.tooltip }, this.hint.label);
  }
}

export function showColours(view: EditorView, colours: Colour[]): void {
  const ranges = colours.map(([from, to, kind]) => Decoration.mark({ class: `token-${kind}` }).range(from, to));
  view.dispatch({ effects: colourLayer.replace.of(Decoration.set(ranges)) });
}

export function showMarks(view: EditorView, { hints, diagnostics }: Marks): void {
  const widgets = hints.map((hint) => Decoration.widget({ widget: new HintWidget(hint), side: 1 }).range(hint.at));
  const underlined = diagnostics.map(({ extent, ...rest }) => ({ ...extent, ...rest }));
  view.dispatch(setDiagnostics(view.state, underlined), {
    effects: hintLayer.replace.of(Decoration.set(widgets, true)),
  });
}

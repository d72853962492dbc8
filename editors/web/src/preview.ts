/** The host of the extension's preview, which runs unchanged in a frame. */

import type { EditorView } from "@codemirror/view";
import { describe } from "../../vscode/src/errors";
import type { FromWebview, Position, Preview, ToWebview } from "../../vscode/src/protocol";
import { reveal } from "./editor";
import { type Engine, Withdrawn } from "./engine";
import { download } from "./files";
import type { EnginePreview, Pick } from "./messages";

export class PreviewFrame {
  /** The automaton on show, or the one that was chosen from its list. */
  private name?: string;
  private followsCursor = true;
  /** Drawing the same again would only cost time, and close the list. */
  private shown = "";

  /** `retargeted` is told when the frame wants to be drawn. */
  constructor(
    private readonly frame: HTMLIFrameElement,
    private readonly view: EditorView,
    private readonly engine: Engine,
    private readonly retargeted: () => void,
  ) {
    window.addEventListener("message", ({ source, data }: MessageEvent<FromWebview>) => {
      if (source === frame.contentWindow) {
        this.receive(data);
      }
    });
    // The frame loads only after the listener is set, so that its first message is not lost.
    frame.src = "preview.html";
  }

  get pick(): Pick {
    return { name: this.name, cursor: this.followsCursor ? this.view.state.selection.main.head : undefined };
  }

  followCursor(): void {
    this.followsCursor = true;
  }

  async draw(): Promise<void> {
    try {
      const preview = this.withRanges(await this.engine.ask("preview", { pick: this.pick }));
      this.name = preview.name;
      this.show({ type: "preview", preview });
    } catch (error) {
      if (!(error instanceof Withdrawn)) {
        this.show({ type: "previewFailed", message: describe(error) });
      }
    }
  }

  /** After an edit a word may have another value although no drawing has changed, as when they are too large. */
  invalidate(): void {
    this.shown = "";
  }

  private show(message: ToWebview): void {
    const json = JSON.stringify(message);
    if (json !== this.shown) {
      this.shown = json;
      this.post(message);
    }
  }

  private receive(message: FromWebview): void {
    switch (message.type) {
      case "ready":
        this.invalidate();
        this.retargeted();
        break;
      case "select":
        this.name = message.name;
        this.followsCursor = false;
        this.retargeted();
        break;
      case "evaluate":
        this.engine.ask("evaluate", { pick: { name: this.name }, question: message.question }).then(
          (evaluation) => {
            this.post({ type: "evaluation", evaluation });
          },
          (error: unknown) => {
            if (!(error instanceof Withdrawn)) {
              this.post({ type: "evaluationFailed", message: describe(error) });
            }
          },
        );
        break;
      case "reveal":
        reveal(this.view, { from: this.offset(message.range.start), to: this.offset(message.range.end) });
        break;
      case "save":
        download(`${this.name ?? "automaton"}-${message.kind}`, "svg", message.svg);
    }
  }

  /** A sandboxed frame has no origin to name. */
  private post(message: ToWebview): void {
    this.frame.contentWindow?.postMessage(message, "*");
  }

  private withRanges(preview: EnginePreview): Preview {
    const graphs = preview.graphs.map((graph) => ({
      ...graph,
      states: graph.states.map(({ range, ...state }) => ({
        ...state,
        range: range && { start: this.position(range.from), end: this.position(range.to) },
      })),
    }));
    return { ...preview, graphs };
  }

  private position(offset: number): Position {
    const line = this.view.state.doc.lineAt(offset);
    return { line: line.number - 1, character: offset - line.from };
  }

  private offset({ line, character }: Position): number {
    const { doc } = this.view.state;
    return line < doc.lines ? doc.line(line + 1).from + character : doc.length;
  }
}

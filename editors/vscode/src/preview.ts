import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { atCursor } from "./commands";
import { describe } from "./errors";
import { showError } from "./notify";
import type { FromWebview, Preview, Question, Range, Target, ToWebview } from "./protocol";
import { saveBeside } from "./save";
import type { Server } from "./server";

/** Drawing at each keystroke would only flicker. */
const PAUSE_MS = 200;

/** Keeps one request of a kind alive: starting the next cancels it. */
class Latest {
  private source?: vscode.CancellationTokenSource;

  next(): vscode.CancellationToken {
    this.dispose();
    this.source = new vscode.CancellationTokenSource();
    return this.source.token;
  }

  dispose(): void {
    this.source?.cancel();
    this.source?.dispose();
  }
}

/** The one preview of the window. It follows the edits, the cursor and the active .wa file. */
export class PreviewPanel {
  private static current?: PreviewPanel;

  private readonly panel: vscode.WebviewPanel;
  private readonly drawing = new Latest();
  private readonly evaluation = new Latest();
  private pause?: NodeJS.Timeout;
  private shown?: Preview;
  private question: Question = { word: "" };

  static show(context: vscode.ExtensionContext, server: Server, target: Target): void {
    if (this.current) {
      this.current.panel.reveal(undefined, true);
      this.current.retarget(target);
    } else {
      this.current = new PreviewPanel(context.extensionUri, server, target);
    }
  }

  private constructor(
    home: vscode.Uri,
    private readonly server: Server,
    private target: Target,
  ) {
    this.panel = vscode.window.createWebviewPanel(
      "wa.preview",
      "Preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [home] },
    );
    this.panel.iconPath = vscode.Uri.joinPath(home, "media/file.svg");
    this.panel.webview.html = page(this.panel.webview, home);
    const subscriptions = vscode.Disposable.from(
      this.drawing,
      this.evaluation,
      this.panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message).catch(showError)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) {
          this.changed(document);
        }
      }),
      vscode.workspace.onDidSaveTextDocument((document) => {
        this.changed(document);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
    );
    this.panel.onDidDispose(() => {
      PreviewPanel.current = undefined;
      clearTimeout(this.pause);
      subscriptions.dispose();
    });
  }

  private async receive(message: FromWebview): Promise<void> {
    switch (message.type) {
      case "ready":
        return this.draw();
      case "select":
        this.target = { uri: this.target.uri, name: message.name };
        return this.draw();
      case "evaluate":
        this.question = message.question;
        return this.evaluate();
      case "reveal":
        return this.reveal(message.range);
      case "save":
        return this.save(message.kind, message.svg);
    }
  }

  private changed(document: vscode.TextDocument): void {
    if (document.uri.toString() === this.target.uri) {
      this.retarget(this.target);
      if (vscode.window.activeTextEditor?.document === document) {
        void this.follow(vscode.window.activeTextEditor);
      }
    }
  }

  private retarget(target: Target): void {
    this.target = target;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => void this.draw(), PAUSE_MS);
  }

  /** Between two automata the cursor picks neither, so the preview stays as it is. */
  private async follow(editor: vscode.TextEditor | undefined): Promise<void> {
    if (editor?.document.languageId !== "wa") {
      return;
    }
    const cursor = atCursor(editor);
    if (cursor.uri !== this.target.uri) {
      this.retarget(cursor);
      return;
    }
    const symbols = await vscode.commands.executeCommand<vscode.DocumentSymbol[] | undefined>(
      "vscode.executeDocumentSymbolProvider",
      editor.document.uri,
    );
    const symbol = symbols?.find(({ range }) => range.contains(editor.selection.active));
    if (symbol && symbol.name !== this.target.name && PreviewPanel.current === this) {
      // By position, because the automaton may just have been renamed.
      this.retarget(atCursor(editor));
    }
  }

  private async draw(): Promise<void> {
    const token = this.drawing.next();
    const target = this.target;
    try {
      const preview = await this.server.execute("wa.preview", target, token);
      if (token.isCancellationRequested || target !== this.target) {
        return;
      }
      this.shown = preview;
      this.target = { uri: target.uri, name: preview.name };
      this.panel.title = `Preview ${preview.name}`;
      this.post({ type: "preview", preview }, token);
    } catch (error) {
      this.post({ type: "previewFailed", message: describe(error) }, token);
    }
  }

  private async evaluate(): Promise<void> {
    const token = this.evaluation.next();
    try {
      const evaluation = await this.server.execute("wa.evaluate", { ...this.target, ...this.question }, token);
      this.post({ type: "evaluation", evaluation }, token);
    } catch (error) {
      this.post({ type: "evaluationFailed", message: describe(error) }, token);
    }
  }

  private post(message: ToWebview, token: vscode.CancellationToken): void {
    if (!token.isCancellationRequested) {
      void this.panel.webview.postMessage(message);
    }
  }

  private async reveal({ start, end }: Range): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === this.target.uri);
    await vscode.window.showTextDocument(editor?.document.uri ?? vscode.Uri.parse(this.target.uri), {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
    });
  }

  private async save(kind: string, svg: string): Promise<void> {
    await saveBeside(this.target.uri, `${this.shown?.name ?? "automaton"}-${kind}`, "svg", svg);
  }
}

/** Holds no text of the user's: that arrives in messages and is only ever set as text. */
function page(webview: vscode.Webview, home: vscode.Uri): string {
  const asset = (path: string) => webview.asWebviewUri(vscode.Uri.joinPath(home, path)).toString();
  const nonce = randomUUID();
  // Graphviz is WebAssembly.
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="stylesheet" href="${asset("media/preview.css")}">
    <title>Preview</title>
  </head>
  <body>
    <script nonce="${nonce}" src="${asset("dist/webview.js")}"></script>
  </body>
</html>`;
}

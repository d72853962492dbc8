import * as vscode from "vscode";
import { withoutLinks } from "./notify";
import type { Target } from "./protocol";
import { saveBeside } from "./save";
import type { Server } from "./server";

/** The walkthrough and the preview take the focus, so a visible editor will do. */
export function currentEditor(): vscode.TextEditor {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) => editor?.document.languageId === "wa",
  );
  if (!editor) {
    throw new Error("Open a .wa file first.");
  }
  return editor;
}

export function atCursor(editor: vscode.TextEditor): Target {
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}

export async function convert(server: Server): Promise<void> {
  const editor = currentEditor();
  const form = await vscode.window.showQuickPick(await server.forms(), {
    placeHolder: "Replace the automaton at the cursor with its…",
  });
  if (form) {
    await server.execute("wa.convert", { ...atCursor(editor), version: editor.document.version, to: form.name });
  }
}

export async function evaluate(server: Server): Promise<void> {
  const editor = currentEditor();
  const word = await vscode.window.showInputBox({
    prompt: "A word for the automaton at the cursor. Leave it empty for the empty word.",
  });
  if (word !== undefined) {
    const { name, value } = await server.execute("wa.evaluate", { ...atCursor(editor), word });
    void vscode.window.showInformationMessage(withoutLinks(`${name}(${word || "ε"}) = ${value}`));
  }
}

export async function evaluateAt(server: Server): Promise<void> {
  const editor = currentEditor();
  const at = await vscode.window.showInputBox({
    prompt: "A number for the sequence at the cursor, such as 2^10 - 1, or one for each track.",
  });
  if (at !== undefined) {
    const { name, value } = await server.execute("wa.evaluate", { ...atCursor(editor), at });
    void vscode.window.showInformationMessage(withoutLinks(`${name}[${at.trim()}] = ${value}`));
  }
}

export async function saveCertificate(server: Server): Promise<void> {
  const target = atCursor(currentEditor());
  const { name, json, uncertified } = await server.execute("wa.certificate", target);
  const file = await saveBeside(target.uri, `${name}-certificate`, "json", json);
  if (!file) {
    return;
  }
  const saved = `Saved ${vscode.workspace.asRelativePath(file)}. The checker python/wa/verify.py confirms it without wa.`;
  if (uncertified.length === 0) {
    void vscode.window.showInformationMessage(withoutLinks(saved));
  } else {
    void vscode.window.showWarningMessage(withoutLinks(`${saved} It leaves something out: ${uncertified.join("; ")}.`));
  }
}

export async function openAsWa(server: Server, clicked?: vscode.Uri): Promise<void> {
  const file = clicked ?? (await chooseFile());
  if (!file) {
    return;
  }
  if (file.scheme !== "file") {
    throw new Error("Only a local file can be opened as .wa. Save a copy of this one first.");
  }
  const abort = new AbortController();
  await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Reading the automaton", cancellable: true },
    async (_, token) => {
      token.onCancellationRequested(() => {
        abort.abort();
      });
      try {
        await openUntitled(await server.import(file.fsPath, abort.signal), vscode.ViewColumn.Active);
      } catch (error) {
        if (!abort.signal.aborted) {
          throw error;
        }
      }
    },
  );
}

export async function openExample(context: vscode.ExtensionContext): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "walkthrough/example.wa"));
  await openUntitled(new TextDecoder().decode(bytes), vscode.ViewColumn.Beside);
}

/** Starts from the file being edited, so that confirming the dialog picks that one. */
async function chooseFile(): Promise<vscode.Uri | undefined> {
  const open = vscode.window.activeTextEditor?.document.uri;
  const files = await vscode.window.showOpenDialog({
    title: "Open as .wa",
    defaultUri: open?.scheme === "file" ? open : undefined,
  });
  return files?.[0];
}

async function openUntitled(content: string, column: vscode.ViewColumn): Promise<void> {
  await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "wa", content }), column);
}

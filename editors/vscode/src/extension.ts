import * as vscode from "vscode";
import {
  atCursor,
  convert,
  currentEditor,
  evaluate,
  evaluateAt,
  openAsWa,
  openExample,
  saveCertificate,
} from "./commands";
import { showError } from "./notify";
import { PreviewPanel } from "./preview";
import type { Target } from "./protocol";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context));
  context.subscriptions.push(
    // A code lens passes a target, the title bar's button a file, and the palette nothing.
    command("wa.showPreview", (from?: Target | vscode.Uri) => {
      const target = from === undefined || from instanceof vscode.Uri ? atCursor(currentEditor()) : from;
      PreviewPanel.show(context, server, target);
    }),
    command("wa.editor.convert", () => convert(server)),
    command("wa.editor.evaluate", () => evaluate(server)),
    command("wa.editor.evaluateAt", () => evaluateAt(server)),
    command("wa.editor.saveCertificate", () => saveCertificate(server)),
    command("wa.editor.openAsWa", (file?: vscode.Uri) => openAsWa(server, file)),
    command("wa.editor.openExample", () => openExample(context)),
    command("wa.editor.restart", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("wa.server.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("wa")) {
        await server.sendSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Registers a command whose failure is shown as a plain message. */
function command(id: string, action: (argument: never) => Promise<void> | void): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (argument: never) => {
    try {
      await action(argument);
    } catch (error) {
      showError(error);
    }
  });
}

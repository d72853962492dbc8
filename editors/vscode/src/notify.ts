import * as vscode from "vscode";
import { describe } from "./errors";

/** A notification turns `[text](target)` into a link, even to a command, and messages quote the user's files. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function showError(error: unknown): void {
  void vscode.window.showErrorMessage(withoutLinks(describe(error)));
}

import * as vscode from "vscode";

/** Asks where to write `text`, and suggests the folder of the document `uri`. Returns the file, unless the user declines. */
export async function saveBeside(
  uri: string,
  name: string,
  extension: string,
  text: string,
): Promise<vscode.Uri | undefined> {
  const source = vscode.Uri.parse(uri);
  const folder =
    source.scheme === "file" ? vscode.Uri.joinPath(source, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
  const file = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, `${name.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.${extension}`),
    filters: { [extension.toUpperCase()]: [extension] },
  });
  if (file) {
    await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(text));
  }
  return file;
}

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, isAbsolute, resolve } from "node:path";
import * as vscode from "vscode";

const FOLDER = /\$\{workspaceFolder(?::([^}]*))?\}/g;

/** The `wa` to run: that of the setting, or else the one inside the extension, or else the one on the path. */
export function findProgram(context: vscode.ExtensionContext): string {
  const bundled = context.asAbsolutePath(process.platform === "win32" ? "dist/wa.exe" : "dist/wa");
  return configured() ?? (existsSync(bundled) ? bundled : "wa");
}

function configured(): string | undefined {
  const written = vscode.workspace.getConfiguration("wa").get("server.path", "").trim();
  const path = written.replace(/^~(?=[/\\])|\$\{userHome\}/g, () => homedir());
  const namesFolder = path.search(FOLDER) >= 0;
  if (!namesFolder && (isAbsolute(path) || basename(path) === path)) {
    return path || undefined;
  }
  // This path starts from the workspace, so an untrusted folder could choose the program.
  if (!vscode.workspace.isTrusted) {
    return undefined;
  }
  const expanded = path.replace(FOLDER, (_, name?: string) => folder(name));
  return resolve(folder(), expanded);
}

/** The workspace folder of that name, or the first. */
function folder(name?: string): string {
  const local = vscode.workspace.workspaceFolders?.filter(({ uri }) => uri.scheme === "file");
  const found = local?.find((folder) => name === undefined || folder.name === name);
  if (!found) {
    const which = name === undefined ? "a workspace folder" : `the workspace folder "${name}"`;
    throw new Error(`The setting wa.server.path needs ${which}, and there is none on this machine.`);
  }
  return found.uri.fsPath;
}

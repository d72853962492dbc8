/** Files in and out: by drag and drop, and as downloads. */

import { describe } from "../../vscode/src/errors";
import type { FromWebview } from "../../vscode/src/protocol";
import { html } from "../../vscode/src/webview/dom";
import { type Engine, Withdrawn } from "./engine";
import type { Pick } from "./messages";
import { type Drag, watchDrags } from "./webview-api";

/** The engine has 4 GiB at most, and reading takes many times a file's size. */
const MAX_FILE_BYTES = 64 << 20;
/** Long enough for a browser that first asks where to save. */
const DOWNLOAD_MS = 60_000;

/** The name after `wa convert --to`, the label, and the file's extension. */
export const EXPORTS = [
  ["sage", "Sage", "sage"],
  ["mpl", "Walnut matrices", "mpl"],
  ["walnut", "Walnut word automaton", "txt"],
  ["daut", "Vcsn", "daut"],
  ["json", "JSON", "json"],
  ["latex", "LaTeX matrices", "tex"],
  ["tikz", "TikZ picture", "tex"],
  ["dot", "Graphviz", "dot"],
] as const;

export function download(name: string, extension: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: `${name.replace(/[^\p{L}\p{N}_-]+/gu, "_")}.${extension}` }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, DOWNLOAD_MS);
}

/** Downloads an automaton in one of `EXPORTS`, or else its certificate. Returns what the user should know. */
export async function downloadAutomaton(engine: Engine, pick: Pick, to: string): Promise<string[]> {
  const extension = EXPORTS.find(([name]) => name === to)?.[2];
  if (extension) {
    const { name, text, warnings } = await engine.ask("export", { pick, to });
    download(name, extension, text);
    return warnings;
  }
  const { name, json, uncertified } = await engine.ask("certify", { pick });
  download(`${name}-certificate`, "json", json);
  return uncertified.map((what) => `Not in the certificate: ${what}`);
}

/** Gives the files to the engine, so that imports find them. */
export async function storeFiles(engine: Engine, files: File[]): Promise<void> {
  for (const file of files) {
    if (file.size > MAX_FILE_BYTES) {
      throw new Error(`${file.name} is too large: the playground reads at most ${MAX_FILE_BYTES >> 20} MiB.`);
    }
    engine.store(file.name, new Uint8Array(await file.arrayBuffer()));
  }
}

/** Whether the text needs the file, as an import or a custom base. Such a file does not replace the text. */
export function serves(text: string, { name }: File): boolean {
  const imports = Array.from(text.matchAll(/^[^#\n]*\bimport\b.*/gm), ([line]) => line);
  return /^[ml]sd_.*\.txt$/.test(name) || imports.some((line) => line.includes(`"${name}"`));
}

/** Reads the first of the stored files that it can. A `.wa` file goes first. */
export async function openFirst(engine: Engine, files: File[]) {
  const rank = ({ name }: File) => (name.endsWith(".wa") ? 0 : 1);
  const faults = [];
  for (const { name } of files.toSorted((left, right) => rank(left) - rank(right))) {
    try {
      const { text, warnings } = await engine.ask("open", { name });
      return { name, text, warnings: [...faults, ...warnings] };
    } catch (error) {
      if (error instanceof Withdrawn) {
        throw error;
      }
      faults.push(`${name}: ${describe(error)}`);
    }
  }
  throw new Error(faults.join("\n"));
}

/** `cover` shows while files are dragged over the page or its frame. */
export function acceptDrops(cover: HTMLElement, frame: HTMLIFrameElement, open: (files: File[]) => void): void {
  const follow = ({ isOver, dropped }: Drag) => {
    cover.hidden = !isOver;
    if (dropped.length > 0) {
      open(dropped);
    }
  };
  watchDrags(follow);
  window.addEventListener("message", ({ source, data }: MessageEvent<Drag | FromWebview>) => {
    if (source === frame.contentWindow && data.type === "drag") {
      follow(data);
    }
  });
}

/** What the page asks of the engine, and what it is told. src/web/messages.rs has the same types. */

import type { Certificate, Evaluation, Graph, Preview, Question } from "../../vscode/src/protocol";

export interface Extent {
  from: number;
  to: number;
}

/** The automaton at the cursor, else the one of that name, else the first. */
export interface Pick {
  cursor?: number;
  name?: string;
}

export type Colour = [from: number, to: number, kind: string];
export type Edit = Extent & { insert: string };

export interface Hint {
  at: number;
  label: string;
  tooltip: string;
}

export interface Diagnostic {
  extent: Extent;
  severity: "error" | "warning" | "info";
  message: string;
}

export interface Marks {
  hints: Hint[];
  diagnostics: Diagnostic[];
}

/** The extension's preview, with extents in the place of ranges. */
export type EnginePreview = Omit<Preview, "graphs"> & {
  graphs: (Omit<Graph, "states"> & { states: { id: string; name: string; range: Extent | null }[] })[];
};

export interface Requests {
  change: { argument: { text: string }; result: Colour[] };
  work: { argument: object; result: null };
  store: { argument: { name: string }; result: null };
  open: { argument: { name: string }; result: { text: string; warnings: string[] } };
  export: { argument: { pick: Pick; to: string }; result: { name: string; text: string; warnings: string[] } };
  certify: { argument: { pick: Pick }; result: Certificate };
  hover: { argument: { at: number }; result: { extent: Extent; markdown: string } | null };
  complete: { argument: { at: number }; result: { extent: Extent; label: string; detail: string; text: string }[] };
  format: { argument: object; result: Edit[] };
  actions: { argument: { pick: Pick }; result: string[] };
  apply: { argument: { index: number; title: string }; result: Edit[] };
  preview: { argument: { pick: Pick }; result: EnginePreview };
  evaluate: { argument: { pick: Pick; question: Question }; result: Evaluation };
}

export interface ToWorker {
  request: { type: keyof Requests };
  attachment?: Uint8Array;
  /** The URL of a blob. Revoking it withdraws the request. */
  lease: string;
}

export interface Reply {
  answer: { Ok: unknown } | { Err: string };
  marks: Marks | null;
  busy: boolean;
}

export type FromWorker = Reply | { crash: string };

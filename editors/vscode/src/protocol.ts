/** The server's commands (docs/reference/protocol.md), and the messages between the extension and its preview. */

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** Picks an automaton: by name, else by position, else the first of the document. */
export interface Target {
  uri: string;
  name?: string;
  position?: Position;
}

/** What an automaton can be converted to. The server lists these when it starts. */
export interface Form {
  name: string;
  label: string;
  description: string;
}

/** A word, or one number for each track, as in "3, 4". */
export type Question = { word: string } | { at: string };

export interface Evaluation {
  name: string;
  value: string;
  /** The drawing in which the steps run. */
  graph: Graph["kind"];
  registers: string[];
  steps: { letter: string | null; state: string; values: string[] }[];
}

export interface Graph {
  kind: "source" | "minimal" | "cra";
  title: string;
  dot: string | null;
  message: string | null;
  states: { id: string; name: string; range: Range | null }[];
}

export interface Front {
  pairs: [states: number, registers: number][];
  complete: boolean;
}

export interface Preview {
  name: string;
  names: string[];
  summary: string;
  alphabet: string[];
  /** The system of each track. It is empty unless every track has one. */
  numeration: string[];
  /** f[0], f[1] and so on, exactly, for a sequence of one variable. */
  terms: string[];
  graphs: Graph[];
  fronts: { linear: Front; affine: Front };
}

export interface Certificate {
  name: string;
  json: string;
  /** What is proved but left out of it, with the reason. */
  uncertified: string[];
}

export interface Commands {
  "wa.certificate": { argument: Target; result: Certificate };
  "wa.convert": { argument: Target & { version: number; to: string }; result: null };
  "wa.evaluate": { argument: Target & Question; result: Evaluation };
  "wa.preview": { argument: Target; result: Preview };
}

export type ToWebview =
  | { type: "preview"; preview: Preview }
  | { type: "previewFailed"; message: string }
  | { type: "evaluation"; evaluation: Evaluation }
  | { type: "evaluationFailed"; message: string };

export type FromWebview =
  | { type: "ready" }
  | { type: "select"; name: string }
  | { type: "evaluate"; question: Question }
  | { type: "reveal"; range: Range }
  | { type: "save"; kind: Graph["kind"]; svg: string };

import type { Evaluation, Graph } from "../protocol";
import { card, host, html } from "./dom";

const LETTERS_SHOWN = 6;

/** The box that evaluates a word, with the state and the registers after each letter. */
export class RunCard {
  private readonly word = html("input", { type: "text", spellcheck: "false", "aria-label": "Word" });
  private readonly value = html("output");
  private readonly steps = html("div", { class: "steps" });
  readonly element = card(
    "run",
    [html("h2", {}, "Value of a word")],
    html("div", { class: "question" }, this.word, this.value),
    this.steps,
  );

  /** `visit` is told the state of the step under the pointer, or else of the last step. */
  constructor(private readonly visit: (graph?: Graph["kind"], state?: string) => void) {
    this.word.addEventListener("input", () => {
      host.postMessage({ type: "evaluate", word: this.word.value });
    });
  }

  setAlphabet(letters: string[]): void {
    const more = letters.length > LETTERS_SHOWN ? ", …" : "";
    this.word.placeholder = `Type a word over ${letters.slice(0, LETTERS_SHOWN).join(", ")}${more}`;
  }

  show({ value, graph, registers, steps }: Evaluation): void {
    const last = steps.at(-1)?.state;
    const row = (label: string, cell: (step: Evaluation["steps"][number]) => string) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, label),
        ...steps.map((step) => {
          const element = html("td", {}, cell(step));
          element.addEventListener("mouseenter", () => {
            this.visit(graph, step.state);
          });
          return element;
        }),
      );
    const table = html(
      "table",
      {},
      row("letter", (step) => step.letter ?? "start"),
      row("state", (step) => step.state),
      ...registers.map((register, i) => row(register, (step) => step.values[i] ?? "")),
    );
    table.addEventListener("mouseleave", () => {
      this.visit(graph, last);
    });
    this.value.value = `${this.word.value.trim() ? "" : "ε "}↦ ${value}`;
    this.steps.replaceChildren(...(steps.length > 0 ? [table] : []));
    this.visit(graph, last);
  }

  fail(message: string): void {
    this.value.value = "";
    this.steps.replaceChildren(html("p", { class: "problem" }, message));
    this.visit();
  }
}

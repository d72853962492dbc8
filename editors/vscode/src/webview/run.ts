import type { Evaluation, Graph, Preview } from "../protocol";
import { card, host, html } from "./dom";

const LETTERS_SHOWN = 6;

/** The box that evaluates a word or a number, with the state and the registers after each letter. */
export class RunCard {
  private readonly title = html("h2");
  private readonly number = html("input", { type: "text", spellcheck: "false", "aria-label": "Number" });
  private readonly word = html("input", { type: "text", spellcheck: "false", "aria-label": "Word" });
  private readonly value = html("output");
  private readonly steps = html("div", { class: "steps" });
  private name = "";
  readonly element = card(
    "run",
    [this.title],
    html("div", { class: "question" }, this.number, this.word, this.value),
    this.steps,
  );

  /** `visit` is told the state of the step under the pointer, or else of the last step. */
  constructor(private readonly visit: (graph?: Graph["kind"], state?: string) => void) {
    for (const [typed, other] of [
      [this.word, this.number],
      [this.number, this.word],
    ] as const) {
      typed.addEventListener("input", () => {
        other.value = "";
        this.ask();
      });
    }
  }

  /** Fits the boxes to an automaton, and asks its value for what they hold. */
  open({ name, alphabet, numeration }: Preview): void {
    const more = alphabet.length > LETTERS_SHOWN ? ", …" : "";
    const letters = `${alphabet.slice(0, LETTERS_SHOWN).join(", ")}${more}`;
    const numbered = numeration.length > 0;
    this.name = name;
    this.title.textContent = numbered ? "Value at a number, or of a word" : "Value of a word";
    this.word.placeholder = `${numbered ? "A" : "Type a"} word over ${letters}`;
    this.number.placeholder = numeration.length > 1 ? `${numeration.length} numbers, with commas` : "A number";
    this.number.hidden = !numbered;
    if (!numbered) {
      this.number.value = "";
    }
    this.ask();
  }

  askAt(index: number): void {
    this.number.value = String(index);
    this.word.value = "";
    this.ask();
  }

  private ask(): void {
    const at = this.number.value.trim();
    host.postMessage({ type: "evaluate", question: at ? { at } : { word: this.word.value } });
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
    const at = this.number.value.trim();
    this.value.value = at ? `${this.name}[${at}] = ${value}` : `${this.word.value.trim() ? "" : "ε "}↦ ${value}`;
    this.steps.replaceChildren(...(steps.length > 0 ? [table] : []));
    this.visit(graph, last);
  }

  fail(message: string): void {
    this.value.value = "";
    this.steps.replaceChildren(html("p", { class: "problem" }, message));
    this.visit();
  }
}

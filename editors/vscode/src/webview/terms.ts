import type { Preview } from "../protocol";
import { card, html, note, svg } from "./dom";

const HEIGHT = 150;
const [TOP, BOTTOM] = [8, HEIGHT - 20];
const LISTED = 16;
/** Pixels for each character of a label, and the least between two ticks of the index. */
const [CHARACTER, TICK_GAP] = [6.5, 44];
/** A label with more digits than this is written with an exponent. */
const PLAIN_DIGITS = 6;

/** The first terms of a sequence, listed and plotted. A click on a term calls `pick`. */
export function termsCard({ name, numeration, terms }: Preview, pick: (index: number) => void): HTMLElement[] {
  if (terms.length === 0) {
    return [];
  }
  const heading = [html("h2", {}, "First terms"), html("span", { class: "system" }, numeration.join(", "))];
  const list = html("p", { class: "list" }, `${terms.slice(0, LISTED).join(", ")}, …`);
  const values = plottable(terms);
  if (values.length < 2) {
    return [card("terms", heading, list, note("Only rational terms of up to 300 digits are plotted."))];
  }
  const frame = html("div", { class: "plot" });
  const label = (index: number) => `${name}[${index}] = ${terms[index] ?? ""}`;
  // Drawn at its real width, so that labels keep their size.
  new ResizeObserver(() => {
    frame.replaceChildren(plot(values, frame.clientWidth, label, pick));
  }).observe(frame);
  return [card("terms", heading, list, frame)];
}

/** The terms as floats, up to the first that is too long or no rational. They position the marks, and are never shown. */
function plottable(terms: string[]): number[] {
  const values = terms.map((term) => {
    const [, numerator, denominator] = /^(-?\d{1,300})(?:\/(\d{1,300}))?$/.exec(term) ?? [];
    return Number(numerator) / Number(denominator ?? 1);
  });
  const end = values.findIndex(Number.isNaN);
  return end < 0 ? values : values.slice(0, end);
}

function plot(values: number[], width: number, label: (index: number) => string, pick: (index: number) => void) {
  const levels = ticks(values);
  const [low, high] = [levels[0] ?? 0, levels.at(-1) ?? 1];
  const left = 8 + CHARACTER * Math.max(...levels.map((level) => shown(level).length));
  const step = Math.max(width - left - 8, 1) / values.length;
  const x = (index: number) => left + (index + 0.5) * step;
  const y = (value: number) => BOTTOM - ((value - low) / (high - low)) * (BOTTOM - TOP);
  const every = 2 ** Math.max(0, Math.ceil(Math.log2(TICK_GAP / step)));

  const grid = levels.flatMap((level) => [
    svg("path", { class: level === 0 ? "axis" : "grid", d: `M${left} ${y(level)}H${width - 8}` }),
    svg("text", { class: "level", x: left - 5, y: y(level) + 4 }, shown(level)),
  ]);
  const indices = [...values.keys()].filter((index) => index % every === 0);
  const marks = values.map((value, index) => {
    const term = svg(
      "g",
      { class: "term" },
      svg("title", {}, label(index)),
      svg("rect", { x: x(index) - step / 2, y: 0, width: step, height: BOTTOM + 4 }),
      svg("path", { d: `M${x(index)} ${y(0)}V${y(value)}` }),
      svg("circle", { cx: x(index), cy: y(value), r: Math.min(Math.max(step / 2.6, 1.2), 2.6) }),
    );
    term.addEventListener("click", () => {
      pick(index);
    });
    return term;
  });
  return svg(
    "svg",
    { width, height: HEIGHT, role: "img", "aria-label": `The first ${values.length} terms` },
    ...grid,
    ...indices.map((index) => svg("text", { x: x(index), y: HEIGHT - 4 }, String(index))),
    ...marks,
  );
}

/** A few round numbers, evenly spaced, that take in 0 and all the values. Whole values get whole ticks. */
function ticks(values: number[]): number[] {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const rough = Math.max((high - low) / 4, values.every(Number.isInteger) ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(low / gap);
  const count = Math.max(Math.ceil(high / gap) - first, 1) + 1;
  return Array.from({ length: count }, (_, index) => (first + index) * gap);
}

function shown(level: number): string {
  const rounded = Number(level.toPrecision(3));
  const text = String(rounded).length > PLAIN_DIGITS + Number(level < 0) ? rounded.toExponential() : String(rounded);
  return text.replace("e+", "e").replace("-", "−");
}

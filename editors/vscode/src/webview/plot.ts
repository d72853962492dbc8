import type { Front, Preview } from "../protocol";
import { card, count, html, note, svg } from "./dom";

const [WIDTH, HEIGHT] = [250, 132];
const [LEFT, RIGHT, TOP, BOTTOM] = [36, WIDTH - 8, 6, HEIGHT - 32];
const CLASSES = ["linear", "affine"] as const;

interface Axis {
  ticks: number[];
  place: (value: number) => number;
}

/** Spaces the values that occur evenly: state counts run from 1 to thousands within one front. */
function axis(values: number[], from: number, to: number): Axis {
  const ticks = [...new Set(values)].sort((a, b) => a - b);
  return { ticks, place: (value) => from + ((ticks.indexOf(value) + 0.5) / ticks.length) * (to - from) };
}

export function plotCard(fronts: Preview["fronts"]): HTMLElement {
  const title = html("h2", {}, "States against registers");
  const pairs = CLASSES.flatMap((name) => fronts[name].pairs);
  if (pairs.length === 0) {
    return card("plot", [title], note("No size is proved optimal yet."));
  }
  const x = axis(
    pairs.map(([states]) => states),
    LEFT,
    RIGHT,
  );
  const y = axis(
    pairs.map(([, registers]) => registers),
    BOTTOM,
    TOP,
  );
  const plot = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, width: WIDTH, role: "img", "aria-label": "Optimal sizes" },
    ...x.ticks.flatMap((tick) => [
      svg("path", { class: "grid", d: `M${x.place(tick)} ${TOP}V${BOTTOM}` }),
      svg("text", { x: x.place(tick), y: BOTTOM + 13 }, String(tick)),
    ]),
    ...y.ticks.flatMap((tick) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y.place(tick)}H${RIGHT}` }),
      svg("text", { x: LEFT - 10, y: y.place(tick) + 4 }, String(tick)),
    ]),
    svg("path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` }),
    svg("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 4 }, "states"),
    svg("text", { transform: `translate(10 ${(TOP + BOTTOM) / 2}) rotate(-90)` }, "registers"),
    ...CLASSES.map((name) => marks(name, fronts[name], x, y)),
  );
  const legend = html("div", { class: "legend" }, ...CLASSES.map((name) => legendEntry(name, fronts[name])));
  return card("plot", [title], html("div", { class: "beside" }, plot, legend));
}

/** A ring and a dot, so that both show where the two fronts agree. */
function mark(name: string, cx: number, cy: number): SVGCircleElement {
  return svg("circle", { class: name, cx, cy, r: name === "linear" ? 6.5 : 3.5 });
}

function marks(name: string, { pairs, complete }: Front, x: Axis, y: Axis): SVGGElement {
  const group = svg("g", { class: "front" });
  // The steps claim that nothing lies between two pairs, which only a complete front proves.
  if (complete) {
    const steps = pairs.map(([s, r], i) => `${i === 0 ? `M${x.place(s)} ` : `H${x.place(s)}V`}${y.place(r)}`);
    group.append(svg("path", { class: name, d: steps.join("") }));
  }
  group.append(...pairs.map(([states, registers]) => mark(name, x.place(states), y.place(registers))));
  return group;
}

function legendEntry(name: string, { pairs, complete }: Front): HTMLElement {
  const sizes = pairs.map(([states, registers]) => `${count(states, "state")}, ${count(registers, "register")}`);
  if (!complete) {
    sizes.push("more may exist: the search has not ended");
  }
  return html(
    "div",
    {},
    html("h3", {}, svg("svg", { width: 16, height: 16 }, mark(name, 8, 8)), `Optimal ${name} CRAs`),
    html("ul", {}, ...sizes.map((size) => html("li", {}, size))),
  );
}

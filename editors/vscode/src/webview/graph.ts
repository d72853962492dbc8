import type { Viz } from "@viz-js/viz";
import { describe } from "../errors";
import type { Graph } from "../protocol";
import { card, host, html, note } from "./dom";

/** Below this share of its natural size a drawing scrolls, since its labels would be unreadable. */
const SMALLEST_SCALE = 0.6;
/** Two drawings shrink to about this share in order to stand side by side. */
const SHARING_SCALE = 0.85;

const font = { fontname: "Helvetica", fontsize: 10 };
const style = {
  graphAttributes: { ...font, bgcolor: "transparent", nodesep: 0.2, ranksep: 0.55 },
  nodeAttributes: { ...font, margin: 0.04, width: 0.45 },
  edgeAttributes: { ...font, arrowsize: 0.7 },
};

export function graphCard(viz: Viz, graph: Graph): HTMLElement {
  const title = html("h2", {}, graph.title);
  const { dot, kind } = graph;
  if (dot === null) {
    return card(kind, [title], note(graph.message ?? "There is no drawing."));
  }
  let drawing: SVGSVGElement;
  try {
    drawing = viz.renderSVGElement(dot, style);
  } catch (error) {
    return card(kind, [title], note(`Graphviz cannot draw this graph: ${describe(error)}`));
  }
  const width = drawing.width.baseVal.value;
  drawing.style.minWidth = `${width * SMALLEST_SCALE}px`;
  linkStates(drawing, graph);

  const save = html("button", {}, "Save SVG");
  save.addEventListener("click", () => {
    host.postMessage({ type: "save", kind, svg: viz.renderString(dot, { ...style, format: "svg" }) });
  });
  const element = card(kind, [title, save], html("div", { class: "drawing" }, drawing));
  element.style.flexBasis = `max(20em, ${width * SHARING_SCALE}px)`;
  return element;
}

function linkStates(drawing: SVGSVGElement, graph: Graph): void {
  // Graphviz's tooltips are its own node numbers.
  drawing.querySelectorAll("title").forEach((title) => {
    title.remove();
  });
  const states = new Map(graph.states.map((state) => [state.id, state]));
  for (const node of Array.from(drawing.querySelectorAll<SVGGElement>("g.node"))) {
    const state = states.get(node.id);
    if (!state) {
      continue;
    }
    node.dataset.graph = graph.kind;
    node.dataset.state = state.name;
    const { range } = state;
    if (range) {
      node.setAttribute("role", "link");
      node.setAttribute("tabindex", "0");
      node.setAttribute("aria-label", `Go to state ${state.name}`);
      const reveal = (event: Event) => {
        if (!(event instanceof KeyboardEvent) || event.key === "Enter") {
          host.postMessage({ type: "reveal", range });
        }
      };
      node.addEventListener("click", reveal);
      node.addEventListener("keydown", reveal);
    }
  }
}

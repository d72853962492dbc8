import { instance, type Viz } from "@viz-js/viz";
import { describe } from "../errors";
import type { Graph, Preview, ToWebview } from "../protocol";
import { host, html } from "./dom";
import { graphCard } from "./graph";
import { plotCard } from "./plot";
import { RunCard } from "./run";
import { termsCard } from "./terms";

const problem = html("p", { class: "problem banner", role: "status" });
const heading = html("div", { class: "heading" });
const terms = html("div");
const graphs = html("div", { class: "graphs" });
const plot = html("div");
const run = new RunCard(highlight);
const content = html("div", { hidden: "" }, terms, graphs, run.element, plot);
document.body.append(problem, heading, content);

function highlight(graph?: Graph["kind"], state?: string): void {
  graphs.querySelectorAll<SVGElement>("[data-state]").forEach((node) => {
    node.classList.toggle("current", node.dataset.graph === graph && node.dataset.state === state);
  });
}

function title({ name, names }: Preview): HTMLElement {
  if (names.length < 2) {
    return html("h1", {}, name);
  }
  const select = html(
    "select",
    { "aria-label": "Automaton" },
    ...names.map((value) => html("option", { value }, value)),
  );
  select.value = name;
  select.addEventListener("change", () => {
    host.postMessage({ type: "select", name: select.value });
  });
  return html("h1", {}, select);
}

function show(viz: Viz, preview: Preview): void {
  const figures = preview.summary.split(" · ").map((figure) => html("li", {}, figure));
  heading.replaceChildren(title(preview), html("ul", { class: "summary" }, ...figures));
  graphs.replaceChildren(...preview.graphs.map((graph) => graphCard(viz, graph)));
  plot.replaceChildren(plotCard(preview.fronts));
  terms.replaceChildren(
    ...termsCard(preview, (index) => {
      run.askAt(index);
    }),
  );
  run.open(preview);
  content.hidden = false;
}

/** The last drawing stays, faded, while the text is half typed. */
function report(message: string): void {
  problem.textContent = message;
  document.body.classList.toggle("stale", message !== "");
}

function receive(viz: Viz, message: ToWebview): void {
  switch (message.type) {
    case "preview":
      report("");
      show(viz, message.preview);
      break;
    case "previewFailed":
      report(message.message);
      break;
    case "evaluation":
      run.show(message.evaluation);
      break;
    case "evaluationFailed":
      run.fail(message.message);
  }
}

instance().then(
  (viz) => {
    window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
      receive(viz, data);
    });
    host.postMessage({ type: "ready" });
  },
  (error: unknown) => {
    report(`Graphviz did not load: ${describe(error)}`);
  },
);

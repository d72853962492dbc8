/** The playground: it joins the editor, the engine and the preview, and wires the toolbar. */

import { undo } from "@codemirror/commands";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import { html } from "../../vscode/src/webview/dom";
import { loadDraft, saveDraft } from "./draft";
import { applyEdits, createEditor, replaceText } from "./editor";
import { Engine } from "./engine";
import { acceptDrops, download, downloadAutomaton, EXPORTS, openFirst, serves, storeFiles } from "./files";
import { hasText, linkTo, textOf } from "./link";
import { showColours, showMarks } from "./marks";
import { attempt, element, notify, showActions, showProblems, showStatus } from "./panels";
import { PreviewFrame } from "./preview";

/** The bundler fills it in. */
declare const EXAMPLES: [name: string, text: string][];

/** Drawing at each keystroke would only flicker. */
const PAUSE_MS = 200;

let pause: number | undefined;
let lastMarks = "";
/** The text that the address holds, if it holds one. */
let linked: string | undefined;

const engine: Engine = new Engine({
  colours: (colours) => {
    showColours(view, colours);
  },
  marks: (marks) => {
    // A refresh interrupts the work, and that brings the same marks again.
    const json = JSON.stringify(marks);
    if (json !== lastMarks) {
      lastMarks = json;
      showMarks(view, marks);
      showProblems(view, marks.diagnostics);
      refreshSoon();
    }
  },
  settled: refreshSoon,
  busy: (isBusy) => {
    showStatus(isBusy ? "busy" : "idle");
  },
  crashed: (cause) => {
    showStatus("stopped");
    showMarks(view, { hints: [], diagnostics: [] });
    lastMarks = "";
    notify([`The engine has stopped: ${cause}`, "Your text is safe, and the next edit starts it again."], "error");
  },
});
const firstText = loadDraft() ?? EXAMPLES[0]?.[1] ?? "";
const view = createEditor(element("editor", HTMLElement), firstText, engine, EditorView.updateListener.of(updated));
const frame = element("preview", HTMLIFrameElement);
const preview = new PreviewFrame(frame, view, engine, refreshSoon);
const text = () => view.state.doc.toString();

function updated({ docChanged, selectionSet }: ViewUpdate): void {
  if (docChanged) {
    lastMarks = "";
    engine.change(text());
    preview.invalidate();
    keep(text());
  }
  if (docChanged || selectionSet) {
    preview.followCursor();
    refreshSoon();
  }
}

/** Saves the text as the draft. One that came in a link is saved only once it is edited. */
function keep(text: string): void {
  if (text === linked) {
    return;
  }
  if (linked !== undefined || hasText(location.hash)) {
    linked = undefined;
    history.replaceState(null, "", location.pathname + location.search);
  }
  element("unsaved", HTMLElement).hidden = saveDraft(text);
}

function refreshSoon(): void {
  clearTimeout(pause);
  pause = setTimeout(() => {
    engine.ask("actions", { pick: preview.pick }).then(
      (titles) => {
        showActions(view, engine, titles);
      },
      // It was withdrawn, and another is on its way.
      () => undefined,
    );
    void preview.draw();
  }, PAUSE_MS);
}

async function openLink(): Promise<void> {
  if (hasText(location.hash)) {
    linked = view.state.toText(await textOf(location.hash)).toString();
    if (linked !== text()) {
      replaceText(view, linked);
    }
  }
}

async function share(): Promise<void> {
  const shared = text();
  const link = await linkTo(shared);
  if (shared === text()) {
    linked = shared;
    history.replaceState(null, "", link);
  }
  try {
    await navigator.clipboard.writeText(link);
    notify(["The link is copied. It holds the whole text."]);
  } catch {
    notify(["Copy the link from the address bar. It holds the whole text."]);
  }
}

function open(files: File[]): void {
  attempt(async () => {
    await storeFiles(engine, files);
    const others = files.filter((file) => !serves(text(), file));
    if (others.length === 0) {
      notify(files.map(({ name }) => `The text can now use ${name}.`));
      return;
    }
    const opened = await openFirst(engine, others);
    replaceText(view, opened.text);
    notify([`Opened ${opened.name}. Undo brings back the text before.`, ...opened.warnings]);
  });
}

function onClick(id: string, work: () => unknown): void {
  element(id, HTMLButtonElement).addEventListener("click", () => {
    attempt(async () => {
      await work();
    });
  });
}

/** A list that acts as a menu: it shows its title again after each choice. */
function menu(id: string, entries: HTMLElement[], choose: (value: string) => unknown): void {
  const select = element(id, HTMLSelectElement);
  select.append(...entries);
  select.addEventListener("change", () => {
    const { value } = select;
    select.selectedIndex = 0;
    attempt(async () => {
      await choose(value);
    });
  });
}

const option = (value: string, label: string) => html("option", { value }, label);
const examples = EXAMPLES.map(([name, text]) => option(text, name.replace(/\.wa$/, "").replaceAll("_", " ")));
menu("examples", examples, (text) => {
  replaceText(view, text);
});

const formats = [...EXPORTS.map(([to, label]) => option(to, label)), option("certificate", "Certificate")];
const downloads = [
  option("text", "The text (.wa)"),
  html("optgroup", { label: "The automaton in the preview" }, ...formats),
];
menu("download", downloads, async (to) => {
  if (to === "text") {
    download(preview.pick.name ?? "playground", "wa", text());
  } else {
    notify(await downloadAutomaton(engine, preview.pick, to));
  }
});

const chooser = element("files", HTMLInputElement);
chooser.addEventListener("change", () => {
  open(Array.from(chooser.files ?? []));
  chooser.value = "";
});
acceptDrops(element("drop", HTMLElement), frame, open);
onClick("open", () => {
  chooser.click();
});
onClick("undo", () => undo(view));
onClick("format", async () => {
  applyEdits(view, await engine.ask("format", {}));
});
onClick("share", share);
window.addEventListener("hashchange", () => {
  attempt(openLink);
});

// Some examples import others.
for (const [name, text] of EXAMPLES) {
  engine.store(name, new TextEncoder().encode(text));
}
engine.change(text());
attempt(openLink);

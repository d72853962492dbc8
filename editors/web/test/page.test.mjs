// Run by editors/test.sh, which builds the page and installs the browser.
/* global document, window */

import assert from "node:assert/strict";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { eventually, HOME, start, stop, Visit } from "./playground.mjs";

const evenPowers = `# ε and 😀 are wider than a byte.
wa even_powers {
  initial p
  final p
  p -> q on a : 2
  q -> p on a : 2
}
`;
const stern = `sequence stern {
  numeration msd_2
  stern[0] = 0
  stern[1] = 1
  stern[2*n] = stern[n]
  stern[2*n + 1] = stern[n] + stern[n + 1]
}
`;
const thueMorse = "msd_2\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n0 -> 1\n1 -> 0\n";
const digits = `v := Vector[row]([1,0]);
M_n_0 := Matrix([[1,0],[0,1]]);
M_n_1 := Matrix([[1,1],[0,1]]);
w := Vector[column]([0,1]);
`;
/** Its first vector comes back after more than 10^11 letters, so no search of its hull ends in time. */
const cycles = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31].flatMap((length) => [
  `initial c${length}_0\nfinal c${length}_0`,
  ...Array.from({ length }, (_, i) => `c${length}_${i} -> c${length}_${(i + 1) % length} on a`),
]);
const endless = `wa endless {\n${cycles.join("\n")}\n}\n`;

const dist = join(import.meta.dirname, "../dist");
const folder = mkdtempSync(join(tmpdir(), "playground-"));
const linkTo = (text) => `${HOME}#text=${deflateSync(text).toString("base64url")}`;
const [inEditor, inPreview] = [300, 1000].map((x) => ({ x, y: 400 }));

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

let visit;
const sees = (pattern) => eventually(async () => assert.match(await visit.text(), pattern));
const shows = (selector, text) => visit.page.locator(selector).getByText(text).first().waitFor();
const draws = (text) => visit.preview.getByText(text).filter({ visible: true }).first().waitFor();
const press = (keys) => visit.page.keyboard.press(keys);

async function reopen(...how) {
  assert.deepEqual(visit?.faults ?? [], []);
  await visit?.page.context().close();
  visit = await Visit.open(...how);
}

/** A test with a visitor of its own. */
function visiting(title, steps, ...how) {
  test(title, async () => {
    await visit?.page.context().close();
    visit = await Visit.open(...how);
    await steps();
    assert.deepEqual(visit.faults, []);
  });
}

before(start);
after(stop);

visiting("the first page shows hints and drawings, in light, in dark and on a phone", async () => {
  await sees(/wa zigzag \{minimal 2 · registers 1 /);
  await sees(/== 27proved/);
  await draws("Minimal CRA: 2 states, 1 register");
  await shows("#actions", "Convert to minimal CRA");
  await shows(".token-keyword", "initial");
  await shows("#problems", "not minimal");
  await visit.screenshot("light");
  await visit.page.emulateMedia({ colorScheme: "dark" });
  await visit.write(stern);
  await draws("Value at a number");
  await shows("#actions", "Convert to WA");
  await visit.screenshot("dark");
  await visit.page.emulateMedia({ colorScheme: "light" });
  await visit.page.setViewportSize({ width: 375, height: 700 });
  assert.equal(await visit.page.evaluate(() => document.documentElement.scrollWidth), 375);
  await visit.screenshot("phone", { fullPage: true });
});

visiting("hints, diagnostics, hovers and completions follow the edits", async () => {
  await visit.write(evenPowers);
  await sees(/wa even_powers \{minimal 2 · registers 1 \(affine 1\) · hull dim 1, length 2\n/);
  await press("ArrowUp");
  await visit.page.keyboard.type("  final q\n");
  await sees(/wa even_powers \{minimal 1 · /);

  await visit.page.locator(".token-state").getByText("q").first().hover();
  await shows(".hover", "A shortest word that reaches it: a");

  await press("Control+End");
  await visit.page.keyboard.type("assert even_p");
  await visit.page.getByRole("option", { name: "even_powers" }).click();
  await visit.page.keyboard.type("(a a) == 5");
  await shows("#problems", "this claim is false");
  await shows(".cm-lintRange-error", "assert");
  await press("Backspace");
  await press("4");
  await sees(/== 4proved/);
});

visiting("a conversion is applied, downloaded and undone", async () => {
  await visit.write(evenPowers);
  await draws("even_powers");
  await visit.click("Convert to minimal CRA (2 states, 1 register)");
  await sees(/byte\.\ncra even_powers \{minimal 2 /);
  const [name, text] = await visit.downloaded(() => visit.choose("Download", "The text (.wa)"));
  assert.equal(name, "even_powers.wa");
  assert.match(text, /^# ε and 😀 .*\ncra even_powers \{\n/);
  const [, script] = await visit.downloaded(() => visit.choose("Download", "Sage"));
  assert.match(script, /RecognizableSeriesSpace/);
  const [, certificate] = await visit.downloaded(() => visit.choose("Download", "Certificate"));
  assert.ok(JSON.parse(certificate));
  await visit.click("Undo");
  await sees(/\nwa even_powers \{/);
  await visit.write("wa f {\nfinal   p:2\n}");
  await visit.click("Format");
  await sees(/\n {2}final p : 2\n/);
});

visiting("the preview evaluates, leads to the source, and saves a drawing", async () => {
  await visit.preview.getByLabel("Automaton").selectOption("last_letter");
  await draws("Source: 3 states");
  await visit.preview.getByLabel("Word").fill("abb");
  await draws("↦ 27");
  await visit.preview.getByLabel("Go to state three").first().click();
  await eventually(async () => assert.equal(await visit.page.evaluate(() => String(window.getSelection())), "three"));
  const [name, svg] = await visit.downloaded(() => visit.preview.getByText("Save SVG").first().click());
  assert.equal(name, "last_letter-source.svg");
  assert.match(svg, /<svg/);
});

visiting("every example opens without an error", async () => {
  for (const name of readdirSync(join(import.meta.dirname, "../../../examples")).filter((n) => n.endsWith(".wa"))) {
    await visit.choose("Examples", name.slice(0, -3).replaceAll("_", " "));
    await eventually(async () => assert.equal(await visit.page.locator("#status").getAttribute("class"), "idle"));
    assert.deepEqual(await visit.page.locator("#problems .error, #notice p").allTextContents(), [], name);
    assert.notEqual(await visit.page.locator(".hint").count(), 0, name);
  }
});

visiting("Walnut's files are dropped, and a broken one costs no text", async () => {
  await draws("Minimal CRA");
  await visit.drop([file("T.txt", thueMorse)], inEditor);
  await sees(/wa T \{minimal 2 /);
  await visit.preview.getByLabel("Number").fill("7");
  await draws("T[7] = 1");
  await visit.drop([file("digits.mpl", digits)], inPreview);
  await sees(/wa digits \{minimal 2 /);
  await visit.drop([file("broken.mpl", "v := Vector[row]([1,\n")], inEditor);
  await shows("#notice.error", /^broken\.mpl: line \d/);
  await sees(/wa digits \{/);
  await visit.page.locator("#files").setInputFiles(file("twice.wa", 'let twice = 2 * import "U.txt"\n'));
  await shows("#problems", "U.txt");
  await visit.drop([file("U.txt", thueMorse)], inEditor);
  await sees(/"U\.txt"minimal 2 /);
});

visiting("a shared link reopens elsewhere, and a reload loses no text", async () => {
  await visit.write(evenPowers);
  await visit.page.reload();
  await sees(/^# ε and 😀 .*\nwa even_powers \{minimal 2 /);
  await visit.click("Share");
  await shows("#notice", "The link is copied");
  const link = await visit.page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, visit.page.url());

  await reopen(link);
  await sees(/^# ε and 😀 .*\nwa even_powers \{minimal 2 /);
  await visit.write("# my draft");
  await visit.page.waitForURL(HOME);
  await visit.page.reload();
  await sees(/^# my draft$/);
  await visit.page.goto(link);
  await sees(/wa even_powers/);
  await visit.page.goto(HOME);
  await sees(/^# my draft$/);
  await visit.page.goto(link.slice(0, -5));
  await shows("#notice.error", "cut short");
  await sees(/^# my draft$/);
});

const markup = "<img src=x onerror=alert(1)>";
visiting(
  "text from a link stays text",
  async () => {
    await draws(markup);
    await shows("#problems", markup);
    await visit.page.locator(".token-state").first().hover();
    await shows(".hover", `State ${markup}`);
    assert.equal(await visit.page.locator("main img[onerror]").count(), 0);
    assert.equal(await visit.preview.locator("img").count(), 0);
  },
  linkTo(`wa "${markup}" {\n  initial "${markup}"\n  final "${markup}"\n}\nlet g = import "${markup}"\n`),
);

/** Keeps the worker's messages in `window.traffic`. */
const eavesdrop = (page) =>
  page.addInitScript(() => {
    window.traffic = [];
    window.Worker = class extends window.Worker {
      constructor(url) {
        super(url);
        this.addEventListener("message", ({ data }) => window.traffic.push(data.answer?.Err ?? "answer"));
      }
      postMessage(message) {
        window.traffic.push(message.request.type);
        super.postMessage(message);
      }
    };
  });

visiting(
  "an edit stops the work",
  async () => {
    await sees(/wa endless \{minimal 150 /);
    await visit.choose("Download", "Walnut word automaton");
    await visit.page.waitForFunction(() => window.traffic.includes("export"));
    await visit.write(evenPowers);
    await sees(/wa even_powers \{minimal 2 /);
    const traffic = await visit.page.evaluate(() => window.traffic);
    assert.match(traffic[traffic.indexOf("export") + 1], /cancelled/);
  },
  linkTo(endless),
  eavesdrop,
);

visiting(
  "an engine that fails says so, and the next edit starts it again",
  async () => {
    await shows("#notice.error", "wa.wasm did not load");
    await visit.page.context().unrouteAll();
    await visit.write(evenPowers);
    await sees(/wa even_powers \{minimal 2 /);
  },
  HOME,
  (page) => page.context().route("**/wa.wasm", (route) => route.fulfill({ status: 503 })),
);

test("the download is under 3 MB, and carries its licences", () => {
  const bytes = readdirSync(dist).reduce((sum, name) => sum + gzipSync(readFileSync(join(dist, name))).length, 0);
  assert.ok(bytes < 3e6, `${bytes} bytes`);
  const licences = readFileSync(join(dist, "LICENSES.txt"), "utf8");
  for (const name of ["@codemirror/view", "Graphviz", "num-bigint", "The Rust standard library"]) {
    assert.ok(licences.includes(name), name);
  }
});

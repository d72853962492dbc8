// Run by editors/test.sh, which installs the editor and packages the extension.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { eventually, Workbench } from "./workbench.mjs";

const evenPowers = `wa even_powers {
  initial p
  final p
  p -> q on a : 2
  q -> p on a : 2
}
`;
const stern = `# Stern's diatomic sequence.
sequence stern {
  numeration msd_2
  stern[0] = 0
  stern[1] = 1
  stern[2*n] = stern[n]
  stern[2*n + 1] = stern[n] + stern[n + 1]
}

let step[n] = stern[n + 1] - stern[n]
assert stern(1 0^k 1) == k + 2
assert step is not bounded
`;
const markup = "<img src=x onerror=alert(1)>";
const chain = Array.from({ length: 200 }, (_, i) => `  q${i} -> q${i + 1} on a\n`).join("");
const files = {
  "example.wa": readFileSync(join(import.meta.dirname, "../walkthrough/example.wa"), "utf8"),
  "even.wa": evenPowers,
  "stern.wa": stern,
  "saved.wa": evenPowers,
  "markup.wa": `wa "${markup}" {\n  initial "${markup}"\n  final "${markup}"\n  "${markup}" -> "${markup}" on "<b>"\n}\n`,
  "large.wa": `wa large {\n  initial q0\n  final q0\n${chain}}\n`,
  "notes.md": "```wa\nwa f {\n}\n```\n",
  "digits.mpl": `v := Vector[row]([1,0]);
M_n_0 := Matrix([[1,0],[0,1]]);
M_n_1 := Matrix([[1,1],[0,1]]);
w := Vector[column]([0,1]);
`,
  "broken.mpl": "v := Vector[row]([1,\n",
};

const vscode = new Workbench();
before(() => vscode.start(files));
after(() => vscode.stop());

const sees = (pattern) => eventually(async () => assert.match(await vscode.text(), pattern));
const press = (keys) => vscode.page.keyboard.press(keys);
const type = (text) => vscode.page.keyboard.insertText(text);

async function screenshot(name) {
  if (process.env.WA_SCREENSHOTS) {
    mkdirSync(process.env.WA_SCREENSHOTS, { recursive: true });
    await vscode.page.locator(".part.editor").screenshot({ path: join(process.env.WA_SCREENSHOTS, `${name}.png`) });
  }
}

function scenario(name, body) {
  test(name, async () => {
    try {
      await body();
    } catch (error) {
      if (process.env.WA_SCREENSHOTS) {
        await vscode.page.screenshot({ path: join(process.env.WA_SCREENSHOTS, `failed ${name}.png`) });
      }
      throw error;
    } finally {
      await vscode.reset();
    }
  });
}

async function openAnalyzed(name) {
  await vscode.open(name);
  await sees(/\{\s*minimal \d/);
}

scenario("the hint follows an edit", async () => {
  await vscode.open("even.wa");
  await sees(/minimal 2 · registers 1 \(affine 1\) · hull dim 1, length 2/);
  await vscode.goTo(6, 1);
  await type("  q -> q on a\n");
  await sees(/minimal 2 · registers 2 \(affine 2\) · hull dim 2, length 1/);
});

scenario("saving reports a finding", async () => {
  await openAnalyzed("saved.wa");
  await vscode.goTo(3, 10);
  await type(", q");
  await press("Control+s");
  await vscode.command("View: Focus Problems (Errors, Warnings, Infos)");
  await vscode.page.locator(".markers-panel").getByText("not-minimal").waitFor();
  await vscode.command("View: Toggle Panel Visibility");
});

scenario("the code action converts, and undo restores", async () => {
  await openAnalyzed("even.wa");
  await vscode.goTo(1, 5);
  await press("Control+Period");
  await vscode.page.locator(".action-widget").getByText("Convert to minimal CRA (2 states, 1 register)").waitFor();
  await press("Enter");
  await sees(/cra even_powers \{/);
  await press("Control+z");
  await sees(/^wa even_powers \{.*\n {2}initial p\n {2}final p\n {2}p -> q on a : 2\n/);
});

scenario("rename changes each use of a state", async () => {
  await openAnalyzed("even.wa");
  await vscode.goTo(4, 8);
  await press("F2");
  await vscode.page.locator(".rename-box input").fill("odd");
  await press("Enter");
  await sees(/p -> odd on a : 2\n {2}odd -> p on a : 2/);
});

scenario("the palette evaluates and converts", async () => {
  await openAnalyzed("even.wa");
  await vscode.command("WA: Evaluate a Word…");
  await vscode.page.getByText("A word for the automaton").first().waitFor();
  await vscode.input.fill("aaaa");
  await press("Enter");
  await vscode.notification("even_powers(aaaa) = 16");
  await vscode.command("WA: Convert Automaton…");
  await vscode.pick("Minimal CRA");
  await sees(/cra even_powers \{/);
});

scenario("a refused conversion says why", async () => {
  await openAnalyzed("example.wa");
  await vscode.goTo(14, 1);
  await vscode.command("WA: Convert Automaton…");
  await vscode.pick("Sequential WA");
  await vscode.notification(/not sequential/);
});

scenario("the preview draws, runs a word, and follows the theme", async () => {
  const { page, preview } = vscode;
  await openAnalyzed("example.wa");
  await vscode.goTo(1, 1);
  // VS Code first shows the lenses that it remembers, and those do nothing.
  await eventually(async () => {
    await vscode.editor.locator(".codelens-decoration").getByText("Preview").first().click();
    await page.locator(".tab", { hasText: "Preview" }).waitFor({ timeout: 2000 });
  });
  for (const kind of ["source", "minimal", "cra"]) {
    await preview.locator(`.card.${kind} [data-state]`).first().waitFor();
  }
  await preview.locator(".front circle.linear").first().waitFor();
  await preview.getByLabel("Word", { exact: true }).fill("aaaaa");
  await preview.locator("output").getByText("↦ 96").waitFor();
  assert.deepEqual(await preview.locator("tr:first-child td").allTextContents(), ["start", ..."aaaaa"]);
  await preview.locator(".card.cra .current").waitFor();

  await vscode.command("View: Toggle Primary Side Bar Visibility");
  await sees(/== 27\s*proved/);
  const inks = [];
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    await preview.locator(`body.vscode-${colorScheme}`).waitFor();
    // The grammar leaves letters plain, so one with a colour of its own shows that semantic tokens have arrived.
    const alphabet = vscode.editor.locator(".view-line", { hasText: "alphabet" }).first().locator("span > span");
    await eventually(async () => assert.equal((await alphabet.allTextContents()).at(-1), "a"));
    const label = preview.locator(".drawing text").first();
    inks.push(await label.evaluate((text) => text.computedStyleMap().get("fill").toString()));
    await screenshot(`vscode-${colorScheme}`);
  }
  await vscode.command("View: Toggle Primary Side Bar Visibility");
  assert.notEqual(inks[0], inks[1]);
});

scenario("the preview follows the cursor and edits, jumps to a state, and saves SVG", async () => {
  const { preview } = vscode;
  await openAnalyzed("example.wa");
  await vscode.goTo(14, 1);
  await vscode.command("WA: Open Preview to the Side");
  await preview.locator('.source [data-state="three"]').click();
  await vscode.cursorAt("Ln 15, Col 21 (5 selected)");
  await vscode.goTo(10, 1);
  await preview.locator('.source [data-state="p"]').waitFor();
  await type("  q -> fresh on a\n");
  await preview.locator('.source [data-state="fresh"]').waitFor();
  await vscode.goTo(2, 5);
  await press("F2");
  await vscode.page.locator(".rename-box input").fill("renamed");
  await press("Enter");
  await vscode.page.locator(".tab", { hasText: "Preview renamed" }).waitFor();

  await preview.locator(".source").getByText("Save SVG").click();
  await eventually(async () => assert.match(await vscode.input.inputValue(), /renamed-source\.svg$/));
  await vscode.page.locator(".quick-input-widget").getByText("OK", { exact: true }).click();
  await eventually(() => assert.match(readFileSync(join(vscode.folder, "renamed-source.svg"), "utf8"), />fresh</));
});

scenario("a sequence has its terms in the hover and the preview, and converts to recurrences", async () => {
  const { page, preview } = vscode;
  await openAnalyzed("stern.wa");
  await vscode.goTo(2, 11);
  await vscode.command("WA: Evaluate at a Number…");
  await page.getByText("A number for the sequence").first().waitFor();
  await vscode.input.fill("2^10 + 1");
  await press("Enter");
  await vscode.notification("stern[2^10 + 1] = 11");
  await vscode.command("Notifications: Clear All Notifications");
  await vscode.command("WA: Open Preview to the Side");
  await preview.locator(".term").nth(11).click();
  await preview.locator("output").getByText("stern[11] = 5").waitFor();
  await preview.getByLabel("Number").fill("21");
  await preview.locator("output").getByText("stern[21] = 8").waitFor();
  await vscode.command("View: Focus First Editor Group");
  await vscode.command("View: Toggle Primary Side Bar Visibility");
  await sees(/not bounded\s*proved/);
  await preview.locator("body").evaluate((body) => body.ownerDocument.defaultView.scrollTo(0, 0));
  await screenshot("vscode-sequence");
  await vscode.command("View: Toggle Primary Side Bar Visibility");
  await vscode.goTo(10, 6);
  await press("Control+k");
  await press("Control+i");
  await page.locator(".monaco-hover").getByText("1, 0, 1, -1, 2, -1, 1, -2").waitFor();
  await press("Escape");
  await vscode.command("WA: Convert Automaton…");
  await vscode.pick("Recurrences");
  await sees(/sequence step \{/);
});

scenario("a saved certificate passes the checker", async () => {
  await openAnalyzed("even.wa");
  await vscode.command("WA: Save Certificate…");
  await eventually(async () => assert.match(await vscode.input.inputValue(), /even_powers-certificate\.json$/));
  await vscode.page.locator(".quick-input-widget").getByText("OK", { exact: true }).click();
  await vscode.notification("Saved even_powers-certificate.json");
  const checker = join(import.meta.dirname, "../../../python/wa/verify.py");
  execFileSync("python3", [checker, join(vscode.folder, "even_powers-certificate.json")]);
});

scenario("the preview keeps names as text, and declines a large graph", async () => {
  const { preview } = vscode;
  await openAnalyzed("markup.wa");
  await vscode.command("WA: Open Preview to the Side");
  await preview.locator("h1").getByText(markup).waitFor();
  await preview.locator(".source .drawing").getByText(markup).waitFor();
  assert.equal(await preview.locator("img, b").count(), 0);
  const ranInline = await preview.locator("body").evaluate((body) => {
    body.setAttribute("onclick", "this.dataset.ran = 'yes'");
    body.click();
    return "ran" in body.dataset;
  });
  assert.equal(ranInline, false);
  await vscode.open("large.wa");
  await preview.locator(".source .note").getByText(/large/).waitFor();
});

scenario("a Walnut file opens as .wa, and a broken one says why not", async () => {
  for (const name of ["broken.mpl", "digits.mpl"]) {
    await vscode.open(name);
    await vscode.command("WA: Open as .wa");
    await eventually(async () => assert.ok((await vscode.input.inputValue()).endsWith(name)));
    await vscode.page.locator(".quick-input-widget").getByText("OK", { exact: true }).click();
    await (name === "broken.mpl" ? vscode.notification(/broken\.mpl/) : sees(/wa digits \{\s*minimal 2/));
  }
});

scenario("the walkthrough opens the example, with its hints", async () => {
  await vscode.command("Welcome: Open Walkthrough...");
  await vscode.pick("Get Started with Weighted Automata");
  await vscode.page.locator(".getting-started-step").getByText("Open an example").click();
  await sees(/wa last_letter \{\s*minimal 3/);
});

scenario("a fence in Markdown is coloured", async () => {
  await vscode.open("notes.md");
  const words = vscode.editor.locator(".view-line", { hasText: "{" }).locator("span > span");
  await eventually(async () => assert.deepEqual((await words.allTextContents()).slice(0, 3), ["wa", "\u00a0", "f"]));
});

scenario("settings apply at once, and a missing server says what to do", async () => {
  await openAnalyzed("even.wa");
  vscode.configure({ "wa.hints.minimal": false });
  await sees(/\{\s*registers 1/);
  vscode.configure({ "wa.server.path": "/no/such/wa" });
  await vscode.notification(/Cannot run the wa server "\/no\/such\/wa". Set wa.server.path/);
  vscode.configure({});
  await sees(/\{\s*minimal 2/);
  await vscode.command("WA: Restart Server");
  await vscode.goTo(6, 1);
  await type("  q -> q on a\n");
  await sees(/registers 2/);
});

scenario("the server's path may start from the workspace folder", async () => {
  mkdirSync(join(vscode.folder, "tools"));
  symlinkSync(process.env.WA_BIN, join(vscode.folder, "tools/wa"));
  await openAnalyzed("even.wa");
  for (const path of ["tools/wa", "${workspaceFolder}/tools/wa"]) {
    const missing = path.length;
    vscode.configure({ "wa.server.path": `${path}${missing}` });
    await vscode.notification(join(vscode.folder, `tools/wa${missing}`));
    vscode.configure({ "wa.server.path": path });
    await sees(/\{\s*minimal 2/);
  }
  vscode.configure({});
});

// What depends on the browser, in Firefox and in WebKit. Run by editors/test.sh, which builds the page and installs them.
/* global document, getComputedStyle, location, window */

import assert from "node:assert/strict";
import { hash } from "node:crypto";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { Firefox, WebKit } from "./drivers.mjs";
import { eventually, HOME, serve, stop } from "./playground.mjs";

const folder = mkdtempSync(join(tmpdir(), "smoke-"));

/** A file of comments that hardly compress: each line takes about 90 characters of a link. */
function noise(lines) {
  const path = join(folder, `noise${lines}.wa`);
  const comments = Array.from({ length: lines }, (_, line) => `# ${hash("sha512", String(line), "base64")}\n`);
  writeFileSync(path, `let noise = ${lines}\n${comments.join("")}`);
  return path;
}

before(serve);
after(stop);

for (const browser of [new Firefox(), new WebKit()]) {
  const { name } = browser.constructor;
  const textOf = (selector) => browser.run((selector) => document.querySelector(selector).innerText, selector);
  const shows = (selector, pattern) => eventually(async () => assert.match(await textOf(selector), pattern));
  const draws = (selector, pattern) => browser.inPreview(() => shows(selector, pattern));

  /** Waits for all of it, so that nothing moves under a click. */
  async function openFirstPage() {
    await browser.open(HOME);
    await shows("#editor", /minimal 2 · registers 1 .*== 27\s*proved/s);
    await shows("#actions button", /Convert to minimal CRA \(2 states, 1 register\)/);
    await draws("body", /Minimal CRA: 2 states, 1 register.*ε ↦ 1.*Optimal affine CRAs/s);
  }

  async function share(path) {
    await browser.type("#files", path);
    await shows("#notice", /Opened noise/);
    await browser.click("#share");
  }

  describe(name, () => {
    before(async () => {
      await browser.start();
      await browser.send("SetWindowRect", { width: 1360, height: 860 });
    });
    after(() => browser.stop());

    test("the page shows hints, and the preview draws in its own styles", async () => {
      await openFirstPage();
      const look = await browser.inPreview(() =>
        browser.run(() => ({
          hasStates: document.querySelector(".drawing g.node").getBoundingClientRect().width > 0,
          themeSize: getComputedStyle(document.body).fontSize,
          layout: getComputedStyle(document.querySelector(".graphs")).display,
          origin: window.origin,
        })),
      );
      assert.deepEqual(look, { hasStates: true, themeSize: "13px", layout: "flex", origin: "null" });
      await browser.screenshot(name.toLowerCase());
    });

    test("the preview evaluates a word, and follows a conversion", async () => {
      await openFirstPage();
      await browser.inPreview(async () => {
        // In WebKit only a click can take the focus into the frame.
        await browser.click("[aria-label=Word]");
        await browser.type("[aria-label=Word]", "aa");
      });
      await draws("body", /↦ 4\b/);
      await browser.click("#actions button");
      await shows("#editor", /cra zigzag/);
      await draws("body", /Source: 2 states, 1 register/);
    });

    test("a link near the limit opens again, and a longer one is refused with advice", async () => {
      await browser.open(HOME);
      await share(noise(10_900));
      await shows("#notice", /It holds the whole text/);
      const link = await browser.run(() => location.href);
      assert.ok(link.length > 950_000, `${link.length} characters`);

      await share(noise(12_500));
      await shows("#notice.error", /The text is too long for a link\. Download it instead\./);

      await browser.open(link);
      await draws("h1", /noise/);
      await shows("#editor", /let noise = 10900/);
    });
  });
}

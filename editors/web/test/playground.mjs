// Serves the built page as a user would, and drives it in real Chromium.

import { spawn } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const PORT = "8124";
const PATIENCE_MS = Number(process.env.WA_PATIENCE_MS ?? 120_000);
const SCALE = process.env.WA_SCREENSHOTS ? 1.5 : 1;
export const HOME = `http://127.0.0.1:${PORT}/`;

let server;
let browser;

/** Runs `attempt` until it stops throwing. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    try {
      return await attempt();
    } catch {
      // The last attempt reports.
    }
  }
  return attempt();
}

export async function serve() {
  server = spawn(join(import.meta.dirname, "../serve.sh"), [PORT], { stdio: "ignore" });
  await eventually(() => fetch(HOME, { method: "HEAD" }));
}

export async function start() {
  await serve();
  browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [`--force-device-scale-factor=${SCALE}`],
  });
}

export async function stop() {
  await browser?.close();
  server?.kill();
}

/** One visitor, with an empty profile. */
export class Visit {
  /** Uncaught errors, breaches of the page's policy, and requests that would carry something away. */
  faults = [];

  static async open(address = HOME, prepare = () => {}) {
    const visit = new Visit();
    const context = await browser.newContext({
      viewport: { width: 1360, height: 800 },
      deviceScaleFactor: SCALE,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("weberror", (error) => visit.faults.push(error.error().stack));
    context.on("console", (line) => /Content Security Policy/.test(line.text()) && visit.faults.push(line.text()));
    context.on("request", (request) => {
      const isOwnFile = request.method() === "GET" && /^[\w.]*$/.test(request.url().replace(HOME, ""));
      if (!isOwnFile && !/^(blob|data):/.test(request.url())) {
        visit.faults.push(request.url());
      }
    });
    visit.page = await context.newPage();
    await prepare(visit.page);
    await visit.page.goto(address);
    return visit;
  }

  get editor() {
    return this.page.getByRole("textbox", { name: "Text" });
  }

  get preview() {
    return this.page.frameLocator("#preview");
  }

  /** The lines on screen, hints included. */
  async text() {
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  async write(text) {
    await this.editor.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  click(name) {
    return this.page.getByRole("button", { name }).click();
  }

  /** Drags files from the disk to a point of the window, as the system does. */
  async drop(files, point) {
    const session = await this.page.context().newCDPSession(this.page);
    const drag = (type) =>
      session.send("Input.dispatchDragEvent", { type, ...point, data: { items: [], files, dragOperationsMask: 1 } });
    await drag("dragEnter");
    await drag("dragOver");
    await this.page.getByText("Drop a file to open it").waitFor();
    await drag("drop");
  }

  /** The name and the text of the file that `cause` downloads. */
  async downloaded(cause) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), cause()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  }

  choose(menu, label) {
    return this.page.getByLabel(menu).selectOption({ label });
  }

  async screenshot(name, options) {
    if (process.env.WA_SCREENSHOTS) {
      mkdirSync(process.env.WA_SCREENSHOTS, { recursive: true });
      await this.page.screenshot({ path: join(process.env.WA_SCREENSHOTS, `playground-${name}.png`), ...options });
    }
  }
}

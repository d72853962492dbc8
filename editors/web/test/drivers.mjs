// Starts Firefox or WebKit, and speaks WebDriver to it. Playwright drives only its own patched builds of the two.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { eventually } from "./playground.mjs";

const MARIONETTE_PORT = 2828;
const WEBKIT_PORT = 8125;
/** The key under which WebDriver names an element. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

/** The commands by their names in Marionette, with their paths over HTTP. Only the screenshot is a GET. */
const PATHS = {
  Navigate: "url",
  SetWindowRect: "window/rect",
  SwitchToFrame: "frame",
  ExecuteScript: "execute/sync",
  FindElement: "element",
  ElementClick: "element/ID/click",
  ElementSendKeys: "element/ID/value",
  TakeScreenshot: "screenshot",
};

class Browser {
  #process;

  /** Runs a program with an empty home, in a process group of its own. */
  launch(program, ...options) {
    const HOME = mkdtempSync(join(tmpdir(), "home-"));
    const env = { PATH: process.env.PATH, TMPDIR: tmpdir(), LANG: "C.UTF-8", HOME };
    this.#process = spawn(program, options, { env, stdio: "ignore", detached: true });
  }

  async stop() {
    if (this.#process?.exitCode === null) {
      process.kill(-this.#process.pid);
      await once(this.#process, "exit");
    }
  }

  /** Opens a new document, even if the address differs from the last one only after the `#`. */
  async open(url) {
    await this.send("Navigate", { url: "about:blank" });
    await this.send("Navigate", { url });
  }

  /** Calls a function in the current frame. */
  run(script, ...args) {
    return this.send("ExecuteScript", { script: `return (${script})(...arguments)`, args });
  }

  #find(selector) {
    return eventually(() => this.send("FindElement", { using: "css selector", value: selector }));
  }

  /** Tries again if the page has just replaced the element. */
  click(selector) {
    return eventually(async () => this.send("ElementClick", { id: (await this.#find(selector))[ELEMENT] }));
  }

  async type(selector, text) {
    await this.send("ElementSendKeys", { id: (await this.#find(selector))[ELEMENT], text });
  }

  async inPreview(steps) {
    await this.send("SwitchToFrame", { id: 0 });
    try {
      return await steps();
    } finally {
      await this.send("SwitchToFrame", { id: null });
    }
  }

  async screenshot(name) {
    if (process.env.WA_SCREENSHOTS) {
      mkdirSync(process.env.WA_SCREENSHOTS, { recursive: true });
      const picture = await this.send("TakeScreenshot", { full: false });
      writeFileSync(join(process.env.WA_SCREENSHOTS, `playground-${name}.png`), picture, "base64");
    }
  }
}

/** Debian has no geckodriver, so this uses Firefox's own Marionette: WebDriver's commands, as `LENGTH:JSON` over TCP. */
export class Firefox extends Browser {
  #chunks;
  #socket;
  #unread = Buffer.alloc(0);
  #sent = 0;

  async start() {
    const profile = mkdtempSync(join(tmpdir(), "firefox-"));
    this.launch("firefox-esr", "--headless", "--marionette", "--profile", profile);
    await eventually(() => once((this.#socket = connect(MARIONETTE_PORT, "127.0.0.1")), "connect"));
    this.#chunks = this.#socket[Symbol.asyncIterator]();
    // Firefox speaks first.
    await this.#receive();
    await this.send("NewSession", {});
  }

  async send(command, parameters) {
    const json = JSON.stringify([0, ++this.#sent, `WebDriver:${command}`, parameters]);
    this.#socket.write(`${Buffer.byteLength(json)}:${json}`);
    const [, , error, result] = await this.#receive();
    if (error) {
      throw new Error(`${command}: ${error.message}`);
    }
    return result?.value;
  }

  async #receive() {
    for (;;) {
      const start = this.#unread.indexOf(":") + 1;
      const end = start + Number(this.#unread.subarray(0, start - 1).toString());
      if (start > 0 && end <= this.#unread.length) {
        const json = this.#unread.subarray(start, end).toString();
        this.#unread = this.#unread.subarray(end);
        return JSON.parse(json);
      }
      const { value, done } = await this.#chunks.next();
      if (done) {
        throw new Error("Firefox has closed the connection");
      }
      this.#unread = Buffer.concat([this.#unread, value]);
    }
  }
}

/** WebKitGTK, which has Safari's engine. It cannot run without a display. */
export class WebKit extends Browser {
  #session;

  async start() {
    const display = ["--auto-servernum", "--server-args=-screen 0 1400x900x24"];
    this.launch("xvfb-run", ...display, "WebKitWebDriver", `--port=${WEBKIT_PORT}`);
    await eventually(() => this.#request("status"));
    this.#session = (await this.#request("session", { capabilities: {} })).sessionId;
  }

  send(command, parameters) {
    const path = `session/${this.#session}/${PATHS[command].replace("ID", parameters.id)}`;
    return this.#request(path, command === "TakeScreenshot" ? undefined : parameters);
  }

  async #request(path, body) {
    const options = body && { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${WEBKIT_PORT}/${path}`, options);
    const { value } = await response.json();
    if (!response.ok) {
      throw new Error(`${path}: ${value.error}: ${value.message}`);
    }
    return value;
  }
}

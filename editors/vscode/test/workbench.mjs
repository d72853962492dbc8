// Starts real VS Code (code-server, in Chromium) with the packaged extension, and drives it as a user would.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const ADDRESS = "127.0.0.1:8123";
const PATIENCE_MS = Number(process.env.WA_PATIENCE_MS ?? 120_000);

const quiet = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.editor.enablePreview": false,
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono, monospace",
  "editor.fontSize": 13,
  "editor.lineHeight": 21,
  "editor.scrollBeyondLastLine": false,
  "editor.scrollbar.horizontal": "hidden",
  "breadcrumbs.enabled": false,
  "window.autoDetectColorScheme": true,
};

/** Runs `attempt` until it stops throwing. */
export async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(100);
    }
  }
}

export class Workbench {
  data = mkdtempSync(join(tmpdir(), "vscode-"));
  folder = join(this.data, "automata");

  async start(files) {
    mkdirSync(this.folder);
    mkdirSync(join(this.data, "User"));
    for (const [name, text] of Object.entries(files)) {
      writeFileSync(join(this.folder, name), text);
    }
    writeFileSync(join(this.data, "User/settings.json"), JSON.stringify(quiet));

    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: this.data, XDG_DATA_HOME: this.data };
    const codeServer = [
      process.env.CODE_SERVER,
      "--user-data-dir",
      this.data,
      "--extensions-dir",
      join(this.data, "ext"),
    ];
    execFileSync(process.execPath, [...codeServer, "--install-extension", resolve(import.meta.dirname, "../wa.vsix")], {
      env,
      stdio: "pipe",
    });
    const off = ["telemetry", "update-check", "workspace-trust", "proxy"].map((feature) => `--disable-${feature}`);
    this.server = spawn(process.execPath, [...codeServer, "--bind-addr", ADDRESS, "--auth", "none", ...off], {
      env,
      stdio: "ignore",
      detached: true,
    });
    await eventually(() => fetch(`http://${ADDRESS}/healthz`));

    this.browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
    this.page = await this.browser.newPage({
      viewport: { width: 1400, height: 810 },
      deviceScaleFactor: process.env.WA_SCREENSHOTS ? 1.5 : 1,
    });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`http://${ADDRESS}/?folder=${encodeURIComponent(this.folder)}`);
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null) {
      // The whole group: the extension host and the language server too.
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
  }

  /** Replaces the settings of the folder. */
  configure(settings) {
    mkdirSync(join(this.folder, ".vscode"), { recursive: true });
    writeFileSync(join(this.folder, ".vscode/settings.json"), JSON.stringify(settings));
  }

  explorerItem(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true });
  }

  async open(name) {
    await this.explorerItem(name).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  get editor() {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  /** The lines on screen, hints included. */
  async text() {
    const lines = await this.editor
      .locator(".view-lines > .view-line")
      .evaluateAll((lines) => lines.map((line) => [parseFloat(line.style.top), line.textContent]));
    return lines
      .sort(([a], [b]) => a - b)
      .map(([, text]) => text.replace(/[\u00a0\u200a]/g, " ").replace(/\u200c/g, ""))
      .join("\n");
  }

  get input() {
    return this.page.locator(".quick-input-widget input[type=text]");
  }

  async pick(label) {
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click();
  }

  async command(title) {
    await this.page.keyboard.press("F1");
    await this.input.fill(`>${title}`);
    await this.pick(title);
  }

  async goTo(line, column) {
    await this.page.keyboard.press("Control+g");
    await this.input.fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list").getByText(`line ${line}`).waitFor();
    await this.page.keyboard.press("Enter");
    await this.cursorAt(`Ln ${line}, Col ${column}`);
  }

  async cursorAt(place) {
    await this.page.locator(".statusbar").getByText(place).waitFor();
  }

  async notification(text) {
    await this.page.locator(".notification-toast").getByText(text).first().waitFor();
  }

  get preview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** Leaves no editor, pop-up or unsaved change for the next test. */
  async reset() {
    await this.page.keyboard.press("Escape");
    await this.page.locator(".part.statusbar").click({ position: { x: 500, y: 8 } });
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open--) {
      await this.command("View: Revert and Close Editor");
      await tabs.nth(open - 1).waitFor({ state: "detached" });
    }
    await this.command("Notifications: Clear All Notifications");
  }
}

// Puts the page together in dist/, around the engine that its argument names. Run by build.sh.

import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";

const home = resolve(import.meta.dirname, "..");
const root = resolve(home, "../..");
const extension = resolve(home, "../vscode");
const dist = join(home, "dist");
const engine = process.argv[2] ?? "";

/** The page starts with the first. */
function examples() {
  const names = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".wa"));
  return [
    ["first_steps.wa", readFileSync(join(extension, "walkthrough/example.wa"), "utf8")],
    ...names.sort().map((name) => [name, readFileSync(join(root, "examples", name), "utf8")]),
  ];
}

/**
 * The preview's frame, with its script and styles inside. In a sandboxed frame WebKit matches no file to 'self', and
 * a static page can keep no nonce secret, so the policy names them by their hashes. Graphviz is WebAssembly.
 * @param {string} script
 * @param {string} styles
 */
function previewPage(script, styles) {
  if (/<\/?script|<\/style|[\0\r]/i.test(script + styles)) {
    throw new Error("The preview's script or styles hold text that HTML would not read back as it is.");
  }
  const source = (/** @type {string} */ text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${source(script)} 'wasm-unsafe-eval'; style-src ${source(styles)}`;
  return `<!doctype html>
<html lang="en" id="frame">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="${policy}" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>Preview</title>
    <style>${styles}</style>
  </head>
  <body>
    <script>${script}</script>
  </body>
</html>
`;
}

rmSync(dist, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: home,
  entryPoints: { page: "src/main.ts", worker: "src/worker/main.ts", preview: "../vscode/src/webview/main.ts" },
  outdir: dist,
  bundle: true,
  minify: true,
  metafile: true,
  target: "es2022",
  define: { EXAMPLES: JSON.stringify(examples()) },
  inject: ["src/webview-api.ts"],
  // An alias is resolved from this folder, so the extension's own modules need not be installed.
  alias: { "@viz-js/viz": "@viz-js/viz" },
});
cpSync(engine, join(dist, "wa.wasm"));
const script = join(dist, "preview.js");
const sheets = [join(home, "static/theme.css"), join(extension, "media/preview.css")];
// HTML reads CRLF as LF, which would change the hash.
const styles = sheets.map((path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n")).join("");
writeFileSync(join(dist, "preview.html"), previewPage(readFileSync(script, "utf8"), styles));
rmSync(script);
cpSync(join(extension, "media/icon.png"), join(dist, "icon.png"));

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const crates = ["--target", "wasm32-unknown-unknown", "--no-default-features"];
const options = [...crates, "--output", join(dist, "LICENSES.txt"), "--npm", ...packages];
execFileSync("python3", [join(root, "licenses/collect.py"), ...options], { cwd: home, stdio: "inherit" });
// Last, since index.html tells serve.sh that the build is whole.
cpSync(join(home, "static"), dist, { recursive: true });

const bytes = readdirSync(dist).reduce((sum, name) => sum + gzipSync(readFileSync(join(dist, name))).length, 0);
console.log(`Built ${dist}: ${(bytes / 1e6).toFixed(2)} MB with gzip`);

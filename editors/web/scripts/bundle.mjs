// Puts the page together in dist/, around the engine that its argument names. Run by build.sh.

import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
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
cpSync(join(extension, "media/preview.css"), join(dist, "preview.css"));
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

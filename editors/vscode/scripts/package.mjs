// Builds wa.vsix for this platform, with the server inside.
// WA_BIN names a server that is already built, and WA_TARGET its platform if that is another one.

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const home = resolve(import.meta.dirname, "..");
const root = resolve(home, "../..");
const dist = join(home, "dist");
const target = process.env.WA_TARGET ?? `${process.platform}-${process.arch}`;
const program = target.startsWith("win32") ? "wa.exe" : "wa";

function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked", "--bin", "wa"], { cwd: root, stdio: "inherit" });
  return resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release", program);
}

/**
 * The licences of the packages that went into the bundles, which ask to be shipped with them.
 * @param {string[]} inputs
 */
function notices(inputs) {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...packages].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(home, folder, "package.json"), "utf8"));
    return `${name} (${license})\n\n${licences(join(home, folder))}`;
  });
}

/** @param {string} folder */
function licences(folder) {
  const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return files.map((file) => readFileSync(join(folder, file), "utf8")).join("\n");
}

rmSync(dist, { recursive: true, force: true });
const common = /** @type {const} */ ({
  absWorkingDir: home,
  bundle: true,
  minify: true,
  metafile: true,
  target: "es2022",
});
const bundles = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    platform: "node",
    external: ["vscode"],
  }),
  build({ ...common, entryPoints: ["src/webview/main.ts"], outfile: "dist/webview.js" }),
]);
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
// Viz.js ships no licence file, and holds two other programs as WebAssembly.
const embedded = `Viz.js is copyright Michael Daines. It contains, in object code form:
Graphviz, under the Eclipse Public License. Its source and licence are at https://www.graphviz.org
Expat, under the MIT licence. Its source and licence are at https://libexpat.github.io`;
writeFileSync(join(dist, "LICENSES.txt"), [licences(root), ...notices(inputs), embedded].join("\n\n----\n\n"));
for (const grammar of ["wa.tmLanguage.json", "wa-markdown.tmLanguage.json"]) {
  copyFileSync(join(root, "syntaxes", grammar), join(dist, grammar));
}
copyFileSync(process.env.WA_BIN || buildServer(), join(dist, program));
chmodSync(join(dist, program), 0o755);

await createVSIX({
  cwd: home,
  packagePath: join(home, "wa.vsix"),
  target,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

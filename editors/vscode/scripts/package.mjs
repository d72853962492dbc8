// Builds wa.vsix for this platform, with the server inside.
// WA_BIN names a server that is already built, and WA_TARGET its platform if that is another one.
// TARGET is then its Rust target, which decides the crates whose licences are listed.

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync } from "node:fs";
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
 * Writes the licences of the server's crates and of the packages in the bundles, which ask to be shipped with them.
 * @param {string[]} inputs
 */
function collectLicences(inputs) {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const python = process.platform === "win32" ? "python" : "python3";
  const platform = process.env.TARGET ? ["--target", process.env.TARGET] : [];
  const options = [...platform, "--output", join(dist, "LICENSES.txt"), "--npm", ...packages];
  execFileSync(python, [join(root, "licenses/collect.py"), ...options], { cwd: home, stdio: "inherit" });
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
collectLicences(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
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

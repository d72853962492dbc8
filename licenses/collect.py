#!/usr/bin/env python3
"""Gathers the licence texts of all that a build bundles: wa, its Rust crates, and npm packages.

It fails on a package whose licence text it cannot find.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HOME = Path(__file__).resolve().parent
ROOT = HOME.parent
LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 100


@dataclass
class Package:
    title: str
    #: An SPDX expression.
    licence: str
    #: Who holds the copyright, for a package that ships no text.
    holders: str
    folder: Path | None = None

    def texts(self) -> list[str]:
        """The package's own licence files, or else the standard texts that it names."""
        entries = sorted(self.folder.iterdir()) if self.folder else []
        named = [entry for entry in entries if LICENCE_FILE.match(entry.name)]
        files = [file for entry in named for file in (entry, *sorted(entry.rglob("*")))]
        own = [read(file) for file in files if file.is_file()]
        names = [name for name in re.findall(r"[\w.-]+", self.licence) if name not in ("OR", "AND")]
        return own or [self.standard_text(name) for name in names]

    def standard_text(self, name: str) -> str:
        if name == "MIT":
            terms = read(ROOT / "LICENSE-MIT")
            return f"Copyright (c) {self.holders}\n\n{terms[terms.index('Permission is') :]}"
        path = ROOT / "LICENSE-APACHE" if name == "Apache-2.0" else HOME / "texts" / f"{name}.txt"
        if not path.is_file():
            sys.exit(f"{self.title} ships no licence text: add {path}")
        return read(path)


STANDARD_LIBRARY = Package("The Rust standard library", "MIT OR Apache-2.0", "The Rust Project Contributors")

#: What an npm package holds in compiled form, without saying so in its metadata.
EMBEDDED = {
    "@viz-js/viz": [
        Package(
            "Graphviz, inside Viz.js, with its source at https://www.graphviz.org",
            "EPL-1.0 AND EPL-2.0",
            "AT&T and the Graphviz authors",
        ),
        Package(
            "Expat, inside Viz.js, with its source at https://libexpat.github.io",
            "MIT",
            "Thai Open Source Software Center Ltd, Clark Cooper and the Expat maintainers",
        ),
    ],
}
HOLDERS = {"@viz-js/viz": "Michael Daines"}


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip("\n")


def cargo(command: str, manifest: Path, *options: str) -> str:
    program = os.environ.get("CARGO", "cargo")
    line = [program, command, "--locked", "--manifest-path", str(manifest), *options]
    return subprocess.run(line, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def crates(manifest: Path, selection: list[str]) -> Iterator[Package]:
    """The crates that are linked in. Macros and build scripts only run in the compiler."""
    tree = cargo("tree", manifest, "--edges=normal,no-proc-macro", "--prefix=none", *selection)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", manifest, "--format-version=1"))["packages"]:
        name, version = crate["name"], crate["version"]
        if crate["source"] and (name, f"v{version}") in linked:
            holders = ", ".join(crate["authors"]) or f"the authors of {name}"
            folder = Path(crate["manifest_path"]).parent
            yield Package(f"{name} {version}", crate["license"] or "unknown", holders, folder)


def npm_packages(folder: Path) -> Iterator[Package]:
    manifest = json.loads(read(folder / "package.json"))
    name = manifest["name"]
    holders = HOLDERS.get(name, f"the authors of {name}")
    yield Package(f"{name} {manifest['version']}", manifest.get("license", "unknown"), holders, folder)
    yield from EMBEDDED.get(name, [])


def collect(manifest: Path, selection: list[str], npm: list[Path]) -> str:
    """Each text once, under the packages that it applies to."""
    packages = [STANDARD_LIBRARY]
    packages += crates(manifest, selection)
    packages += [package for folder in sorted(set(npm)) for package in npm_packages(folder)]
    # Copies of one licence differ in their line breaks and indentation.
    sections: dict[str, tuple[str, list[str]]] = {}
    own = [("wa (MIT OR Apache-2.0)", read(ROOT / f"LICENSE-{name}")) for name in ("MIT", "APACHE")]
    others = [(f"{p.title} ({p.licence})", text) for p in packages for text in p.texts()]
    for title, text in own + others:
        sections.setdefault(" ".join(text.split()), (text, []))[1].append(title)
    return "\n".join("\n".join([RULE, *titles, RULE, "", text, ""]) for text, titles in sections.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--manifest-path", type=Path, default=ROOT / "Cargo.toml")
    parser.add_argument("--target", help="the Rust target [default: this machine's]")
    parser.add_argument("--npm", type=Path, nargs="*", default=[], help="bundled packages' folders")
    parser.add_argument("-o", "--output", type=Path, help="[default: standard output]")
    parser.add_argument("--no-default-features", action="store_true", help="as for cargo")
    arguments = parser.parse_args()
    selection = ["--target", arguments.target] if arguments.target else []
    selection += ["--no-default-features"] if arguments.no_default_features else []
    text = collect(arguments.manifest_path, selection, arguments.npm).encode()
    if arguments.output:
        arguments.output.write_bytes(text)
    else:
        sys.stdout.buffer.write(text)


if __name__ == "__main__":
    main()

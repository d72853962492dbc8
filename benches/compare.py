#!/usr/bin/env python3
"""Minimizes the same Walnut .mpl files with wa and with ratser, whole process against whole process.

wa also writes its minimal automaton, whereas a peer only prints the dimension.
The exit status is 1 if wa fails or if a peer finds another dimension.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import generate
from measure import Failure, find_wa, install, row, run, table

PACKAGES = {
    "ratser": ["ratser==0.3"],
    "sage": [f"passagemath-{part}" for part in ("combinat", "modules", "flint", "linbox")],
}


def generated_files(folder: Path) -> list[Path]:
    series = {
        "dense_50": generate.dense(50, ignore_leading_zeros=True),
        "sparse_100": generate.sparse(100),
        "square_196": generate.square(generate.sparse(14)),
        "inflated_600": generate.inflate(generate.sparse(60), 10),
    }
    return [representation.write_maple(folder / f"{name}.mpl") for name, representation in series.items()]


def dimension(wa: Path, file: Path) -> int:
    exported = subprocess.run([wa, "convert", file, "--to", "json"], capture_output=True, check=True).stdout
    return len(json.loads(exported)["states"])


def compare(wa: Path, peers: dict[str, Path], file: Path, scratch: Path, timeout: float) -> bool:
    minimal = scratch / "minimal.wa"
    try:
        ours = run([wa, "convert", file, "--to", "minimal-wa", "-o", minimal, "--timeout", str(timeout)], timeout)
    except Failure as failure:
        row(file.name, f"wa failed: {failure}")
        return False
    found, agreed = dimension(wa, minimal), True
    cells = [file.name, f"{dimension(wa, file)} → {found}", *ours.cells()]
    for peer, python in peers.items():
        try:
            theirs = run([python, Path(__file__).with_name("peer.py"), peer, file], timeout)
        except Failure as failure:
            cells += [str(failure), "", "", "unknown"]
            continue
        same = int(theirs.output) == found
        agreed &= same
        cells += [
            *theirs.cells(),
            f"{theirs.seconds / ours.seconds:.0f}",
            "yes" if same else f"NO: {int(theirs.output)}",
        ]
    row(*cells)
    return agreed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, help="folders of .mpl files, or files (default: generated ones)")
    parser.add_argument("--wa", type=Path, help="the program to measure (default: a release build)")
    parser.add_argument("--sage", nargs="?", const="", metavar="PYTHON", help="also run Sage: in PYTHON, or installed")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for each run (default: %(default)s)")
    options = parser.parse_args()
    files = [file for path in options.paths for file in (sorted(path.glob("*.mpl")) if path.is_dir() else [path])]
    if options.paths and not files:
        parser.error("there is no .mpl file in those folders")

    wa = find_wa(options.wa)
    peers = {"ratser": install("ratser", PACKAGES["ratser"])}
    if options.sage is not None:
        peers["sage"] = Path(options.sage) if options.sage else install("sage", PACKAGES["sage"])
    columns = [column for peer in peers for column in (peer, "Memory", "Time ratio", "Same dimension")]
    table("Minimization", "File", "States", "wa", "Memory", *columns)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        results = [compare(wa, peers, file, scratch, options.timeout) for file in files or generated_files(scratch)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Times `wa analyze --front` beside another build of wa, and checks that the two agree.

Without files, it takes random CRAs of 6 to 8 states and 3 or 4 registers.
The exit status is 1 if a run fails, or if the other build proves a pair that this one does not.
"""

import argparse
import json
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import generate
from measure import Failure, duration, find_wa, row, run, table


@dataclass(frozen=True)
class Fronts:
    seconds: float
    dimension: int
    #: Each optimal pair of states and registers, after its class.
    pairs: set[tuple[str, int, int]]
    complete: bool

    def time(self) -> str:
        return duration(self.seconds) if self.complete else f"open after {duration(self.seconds)}"


def fronts(wa: Path, file: Path, timeout: float) -> Fronts:
    result = run([wa, "analyze", file, "--front", "--json", "--timeout", str(timeout)], timeout + 10)
    report = json.loads(result.output)["automata"][-1]
    found = {kind: report[kind]["front"] for kind in ("linear", "affine")}
    pairs = {(kind, states, registers) for kind, front in found.items() for states, registers in front["pairs"]}
    complete = all(front["complete"] for front in found.values())
    return Fronts(result.seconds, report["minimal_dimension"], pairs, complete)


def generated(folder: Path) -> Iterator[Path]:
    for kind in ("additive", "scaling"):
        for states, registers in ((6, 3), (6, 4), (7, 3), (7, 4), (8, 3), (8, 4)):
            file = folder / f"{kind}_{states}x{registers}.wa"
            file.write_text(generate.cra(states, registers, additive=kind == "additive"))
            yield file


def compare(wa: Path, other: Path, files: list[Path], timeout: float) -> None:
    table("Both fronts", "Automaton", "Dimension", "This build", "The other", "Time ratio")
    ratios = []
    for file in files:
        ours, theirs = fronts(wa, file, timeout), fronts(other, file, timeout)
        if lost := theirs.pairs - ours.pairs:
            raise Failure(f"{file.name}: only the other build proves {sorted(lost)}")
        ratio = theirs.seconds / ours.seconds
        shown = "" if not ours.complete else f"{ratio:,.0f}" if theirs.complete else f"over {ratio:,.0f}"
        row(file.stem, ours.dimension, ours.time(), theirs.time(), shown)
        if theirs.seconds > 1:
            ratios.append(ratio)
    if ratios:
        least, median = min(ratios), statistics.median(ratios)
        print(f"\nOf the {len(ratios)} that took the other over 1 s: least ratio {least:,.0f}, median {median:,.0f}.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path, help="the build to compare with")
    parser.add_argument("files", type=Path, nargs="*", help="files whose last automaton is analyzed")
    parser.add_argument("--wa", type=Path, help="the program to measure (default: a release build)")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for each run (default: %(default)s)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        files = options.files or list(generated(Path(scratch)))
        try:
            compare(find_wa(options.wa), options.other.resolve(strict=True), files, options.timeout)
        except Failure as failure:
            print(f"\nFAILED {failure}")
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

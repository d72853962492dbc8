#!/usr/bin/env python3
"""Measures wa alone: large automata, long hulls, the language server, and inputs of ten times the usual size.

An INPUT is a file with its options, in one argument: "occ_tri.txt --count 6".
The exit status is 1 if a run fails or gives a wrong answer. A slow run is only reported.
"""

import argparse
import itertools
import json
import math
import shlex
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import editing
import generate
from client import Message
from measure import ROOT, Failure, Run, duration, find_wa, install, row, run, run_once, table

PRIMES = [2, 3, 5, 7, 11, 13]


@dataclass(frozen=True)
class Bench:
    wa: Path
    scratch: Path
    timeout: float

    def write(self, text: str, name: str = "input.wa") -> Path:
        file = self.scratch / name
        file.write_text(text)
        return file

    def compute(self, *arguments: str | Path) -> Run:
        # The margin lets wa report its own timeout.
        return run([self.wa, *arguments, "--timeout", str(self.timeout)], self.timeout + 10)

    def minimize(self, *source: str | Path) -> Run:
        return self.compute("convert", *source, "--to", "minimal-wa", "-o", self.scratch / "minimal.wa")

    def minimal_dimension(self) -> int:
        """That of the last minimization."""
        exported = run_once([self.wa, "convert", self.scratch / "minimal.wa", "--to", "json"], self.timeout)
        return len(json.loads(exported.output)["states"])

    def analyze(self, *source: str | Path) -> tuple[Run, Message]:
        result = self.compute("analyze", *source, "--json")
        report = json.loads(result.output)["automata"][0]
        if report["linear"]["hull"] is None or report["affine"]["hull"] is None:
            raise Failure(f"the hulls of {report['name']} were not settled after {duration(result.seconds)}")
        return result, report

    def dense(self) -> None:
        table("A dense random WA, proved minimal with its hull", "States", "Leading zeros", "Time", "Memory")
        for ignored, size in itertools.product((False, True), (50, 125, 250, 500)):
            result, report = self.analyze(generate.dense(size, ignored).write_maple(self.scratch / "dense.mpl"))
            expect(report["minimal_dimension"], size)
            row(size, "ignored" if ignored else "count", *result.cells())

    def hulls(self) -> None:
        table("Long hulls", "Automaton", "Lines", "Time", "Memory", "Time a line")
        cases = [
            (f"prime cycles to {PRIMES[n - 1]}", generate.prime_cycles(PRIMES[:n]), math.prod(PRIMES[:n]))
            for n in (4, 5, 6)
        ]
        cases += [(f"symmetric group on {n}", generate.symmetric_group(n), math.factorial(n)) for n in (6, 7, 8)]
        for name, text, length in cases:
            result, report = self.analyze(self.write(text))
            expect(report["linear"]["hull"]["length"], length)
            row(name, f"{length:,}", *result.cells(), f"{result.seconds / length * 1e6:.1f} µs")

    def orbit(self) -> None:
        table("A long finite orbit", "Automaton", "Points", "Time", "Memory")
        result, report = self.analyze(self.write(generate.weyl_e7()), "--memory", "8G")
        expect(report["affine"]["hull"]["length"], 2_903_040)
        row("the Weyl group E7", "2,903,040", *result.cells())

    def minimization(self, inputs: Sequence[list[str]]) -> None:
        table("Minimization", "Input", "Time", "Memory")
        for source in inputs:
            row(label(source), *self.minimize(*source).cells())

    def sparse(self) -> None:
        table("Large sparse automata", "Automaton", "States", "Time", "Memory")
        final = {0: 1, 17: 2, 5001: -4, 7777: 1}
        cases: list[tuple[str, int, str, int | None]]
        cases = [("deterministic, random", size, generate.deterministic(size), None) for size in (1_000, 10_000)]
        # x^10000 - 2 is irreducible. With x^10000 - 1, the final weights lose the eigenvalue 1 alone.
        cases += [
            ("a cycle with one final state", 10_000, generate.cycle(10_000, {0: 1}, 2), 10_000),
            ("a cycle with four final states", 10_000, generate.cycle(10_000, final, 2), 10_000),
            ("a cycle with one relation", 10_000, generate.cycle(10_000, final, 1), 9_999),
        ]
        for name, size, text, wanted in cases:
            result, found = self.minimize(self.write(text)), self.minimal_dimension()
            expect(found, wanted or found)
            row(name, f"{size:,} → {found:,}", *result.cells())
        left = self.write(generate.deterministic(10_000))
        right = self.write(generate.deterministic(10_000, rescaled=True), "rescaled.wa")
        row("equality with a rescaled copy", "10,000", *self.compute("equiv", left, right).cells())

    def fields(self) -> None:
        table("Minimization over number fields", "Field", "States", "Time", "Memory", "Against Q")
        size, rational = 20, None
        for polynomial in (None, "r^2 = -1", "r^4 + r^3 + r^2 + r + 1 = 0", "r^7 = r + 1"):
            field = polynomial and f"Q(r) where {polynomial}"
            result, found = self.minimize(self.write(generate.square_over(field, size))), self.minimal_dimension()
            expect(found, size * (size + 1) // 2)
            rational = rational or result.seconds
            row(field or "Q", f"{size * size} → {found}", *result.cells(), f"{result.seconds / rational:.1f}")

    def published(self, occ_tri: Path) -> None:
        """The largest computation of arXiv 2504.13584: the answers are from its logs."""
        rate = product_rate()
        title = f"The published computation, against {rate / 1e9:.1f} billion multiplications a second"
        table(title, "Work", "States", "Time", "Memory", "Dense elimination at that rate", "Time ratio")
        text = f'let g = count(import "{occ_tri.resolve().as_posix()}", 6)\nlet f = g - swap(g, 2, 3)\n'
        difference: list[str | Path] = [self.write(text), "--name", "f", "--memory", "8G"]
        cases: list[tuple[str, Sequence[str | Path], int, int]]
        cases = [("the count", [occ_tri, "--count", "6"], 6_594, 3_951), ("the difference", difference, 13_188, 6_876)]
        for name, source, size, rank in cases:
            result = self.minimize(*source)
            expect(self.minimal_dimension(), rank)
            ideal = (size * rank**2 - 2 * rank**3 / 3) / rate
            cells = [*result.cells(), duration(ideal), f"{result.seconds / ideal:.2f}"]
            row(f"minimize {name}", f"{size:,} → {rank:,}", *cells)
        result, report = self.analyze(*difference)
        expect(report["affine"]["hull"]["length"], 920_930)
        row("the full report on the difference", "920,930 points", *result.cells(), "", "")

    def reports(self, inputs: Sequence[list[str]]) -> None:
        columns = ["Input", "States", "Affine hull", "Minimize", "Memory", "Report", "Memory", "Time ratio"]
        table("The full report against minimization", *columns)
        for source in inputs or [[str(self.write(generate.symmetric_group(7), "symmetric_group_7.wa"))]]:
            minimized = self.minimize(*source)
            result, report = self.analyze(*source)
            states = f"{report['dimension']} → {report['minimal_dimension']}"
            length, ratio = report["affine"]["hull"]["length"], result.seconds / minimized.seconds
            row(label(source), states, f"{length:,}", *minimized.cells(), *result.cells(), f"{ratio:.1f}")

    def sizes(self) -> None:
        table("The usual size, and ten times that", "Work", "Input", "Time", "Memory")
        for copies in (27, 86):
            file = generate.inflate(generate.sparse(100), copies).write_maple(self.scratch / "large.mpl")
            row("minimize a Walnut file", f"{file.stat().st_size / 1e6:.0f} MB", *self.minimize(file).cells())
        for lines in (10_000, 100_000):
            file = self.write(generate.many_blocks(lines))
            row("check many blocks", f"{lines:,} lines", *self.compute("check", file).cells())
            row("format many blocks", f"{lines:,} lines", *run([self.wa, "fmt", file], self.timeout).cells())
        for lines in (1_000, 10_000):
            row("minimize one block", f"{lines:,} lines", *self.minimize(self.write(generate.one_block(lines))).cells())


def product_rate() -> float:
    """The multiplications a second in NumPy's product of two matrices of doubles, on all cores."""
    size = 3000
    program = (
        f"import numpy, timeit; x = numpy.random.rand({size}, {size}); y = x + 1;"
        "print(min(timeit.repeat(lambda: x @ y, number=1, repeat=3)))"
    )
    return size**3 / float(run_once([install("numpy", ["numpy"]), "-c", program], 300).output)


def expect(found: object, wanted: int) -> None:
    if found != wanted:
        raise Failure(f"wa found {found} instead of {wanted}")


def label(source: list[str]) -> str:
    return " ".join([Path(source[0]).name, *source[1:]])


def main() -> int:
    parts: dict[str, Callable[[], None]] = {
        "dense": lambda: bench.dense(),
        "hulls": lambda: bench.hulls(),
        "orbit": lambda: bench.orbit(),
        "minimize": lambda: bench.minimization(options.minimize) if options.minimize else None,
        "sparse": lambda: bench.sparse(),
        "fields": lambda: bench.fields(),
        "published": lambda: bench.published(options.occ_tri) if options.occ_tri else None,
        "report": lambda: bench.reports(options.report),
        "hints": lambda: editing.hints(bench.wa, options.hints),
        "keystrokes": lambda: editing.keystrokes(bench.wa),
        "cancelled": lambda: editing.cancelled(bench.wa),
        "memory": lambda: editing.memory(bench.wa),
        "sizes": lambda: bench.sizes(),
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="the tables to measure (default: all)")
    parser.add_argument("--wa", type=Path, help="the program to measure (default: a release build)")
    parser.add_argument("--hints", type=Path, default=ROOT / "examples", help="a folder of .wa files to edit")
    parser.add_argument("--occ-tri", type=Path, metavar="FILE", help="occ_tri.txt, for the published computation")
    for flag, purpose in (("--minimize", "to minimize"), ("--report", "to analyze in full")):
        parser.add_argument(flag, nargs="+", type=shlex.split, default=[], metavar="INPUT", help=f"inputs {purpose}")
    parser.add_argument("--timeout", type=float, default=300, help="seconds for each run (default: %(default)s)")
    options = parser.parse_args()

    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(find_wa(options.wa), Path(scratch), options.timeout)
        for part in options.only:
            try:
                parts[part]()
            except Failure as failure:
                print(f"\nFAILED {part}: {failure}", flush=True)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Builds the same sequences with wa and with Sage's RegularSequence, and compares their values.

Both give a minimal automaton. wa is timed as a whole process, which reads its input and writes the
result. Sage is timed on the one call, without its start or its input. Times are processor times.
The exit status is 1 if a value or a dimension differs, or if wa is not 100 times as fast.
"""

import argparse
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from compare import PACKAGES
from measure import REPEATS, duration, find_wa, install, row, table

TARGET_RATIO = 100
INDICES = [*range(200), 10**6 + 3, 10**12 + 271]

Matrix = list[list[int]]


@dataclass(frozen=True)
class Case:
    operation: str
    size: str
    # What Sage needs, as JSON.
    given: dict[str, Any]
    # The input of wa, and the command that reads it.
    text: str
    command: list[str]


def random_sequence(dimension: int, per_row: int = 2) -> dict[str, Any]:
    """A sequence with few entries in each row. It reads the least significant digit first, as Sage does."""
    rng = random.Random(dimension)

    def matrix() -> Matrix:
        rows = [[0] * dimension for _ in range(dimension)]
        for entries in rows:
            for column in rng.sample(range(dimension), per_row):
                entries[column] = rng.choice([1, 1, -1])
        return rows

    zero, one = matrix(), matrix()
    # The digit 0 must fix the final vector.
    for state, entries in enumerate(zero):
        entries[0] = int(state == 0)
    left = [rng.randint(0, 2) for _ in range(dimension)]
    return {"matrices": [zero, one], "left": left, "right": [1] + [0] * (dimension - 1)}


def first_terms(sequence: dict[str, Any], count: int) -> list[int]:
    columns: Matrix = [sequence["right"]]
    for n in range(1, count):
        columns.append(
            [
                sum(x * y for x, y in zip(entries, columns[n // 2], strict=True))
                for entries in sequence["matrices"][n % 2]
            ]
        )
    return [sum(x * y for x, y in zip(sequence["left"], column, strict=True)) for column in columns]


def indexed(operation: str, dimension: int, definition: str, **arguments: int) -> Case:
    sequence = random_sequence(dimension)
    lines = ["numeration lsd_2", f"initial {sequence['left']}", f"final {sequence['right']}"]
    lines += [f"matrix {digit} {matrix}" for digit, matrix in enumerate(sequence["matrices"])]
    text = "wa f {\n" + "\n".join(lines) + f"\n}}\nlet g[n] = {definition}\n"
    command = ["convert", "--name", "g", "--to", "minimal-wa"]
    return Case(operation, f"`{definition}`, dimension {dimension}", sequence | arguments, text, command)


def recurrence(exponent: int) -> Case:
    """A rule for each residue of 2^exponent, with two terms at half that modulus."""
    rng, modulus = random.Random(exponent), 2**exponent
    half = modulus // 2
    rules = [[(rng.choice([1, -1]), offset) for offset in rng.sample(range(half), 2)] for _ in range(modulus)]
    values = [rng.randint(0, 3) for _ in range(modulus)]
    lines = ["numeration lsd_2", *(f"f[{n}] = {value}" for n, value in enumerate(values))]
    for residue, terms in enumerate(rules):
        right = "".join(f" {'+' if sign > 0 else '-'} f[{half}*n + {offset}]" for sign, offset in terms)
        lines.append(f"f[{modulus}*n + {residue}] ={right.removeprefix(' +')} for n >= 1")
    text = "sequence f {\n" + "\n".join(lines) + "\n}\n"
    given = {"exponent": exponent, "rules": rules, "values": values}
    return Case("from_recurrence", f"{modulus} rules", given, text, ["convert", "--to", "minimal-wa"])


def guess(dimension: int, count: int) -> Case:
    # With sparse matrices Sage would spend its time on a search for an invertible block of terms.
    sequence = random_sequence(dimension, per_row=dimension - 1)
    text = ", ".join(map(str, first_terms(sequence, count)))
    given = sequence | {"last": count - 1}
    return Case("guess", f"dimension {dimension}, {count} terms", given, text, ["guess", "--numeration", "lsd_2"])


def in_sage(operation: str, given: dict[str, Any]) -> dict[str, Any]:
    """Runs in Sage's Python."""
    import_module("passagemath_combinat")
    sage = import_module("passagemath_modules")
    ring = import_module("sage.combinat.regular_sequence").RegularSequenceRing(sage.ZZ(2), sage.QQ)
    if operation != "from_recurrence":
        matrices = [sage.matrix(sage.QQ, rows) for rows in given["matrices"]]
        f = ring(matrices, sage.vector(sage.QQ, given["left"]), sage.vector(sage.QQ, given["right"]))
    if operation == "guess":
        # Sage asks for the terms that it wants. A first run finds them, so that only the guess is timed.
        terms: dict[int, Any] = {}
        ring.guess(lambda n: terms[n] if n in terms else terms.setdefault(n, f[n]), n_verify=given["last"])
    start = time.process_time()
    if operation == "subsequence":
        result = f.subsequence(given["a"], given["b"])
    elif operation == "partial_sums":
        result = f.partial_sums()
    elif operation == "guess":
        result = ring.guess(terms.__getitem__, n_verify=given["last"])
    else:
        coefficients = {(r, offset): sign for r, terms in enumerate(given["rules"]) for sign, offset in terms}
        exponent, values = sage.ZZ(given["exponent"]), dict(enumerate(given["values"]))
        result = ring.from_recurrence(M=exponent, m=exponent - 1, coeffs=coefficients, initial_values=values, offset=1)
        result = result.minimized()
    seconds = time.process_time() - start
    return {"seconds": seconds, "dimension": int(result.dimension()), "values": [str(result[n]) for n in INDICES]}


def output(command: list[str | Path], given: str | None = None) -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True).stdout


def processor_time(command: list[str | Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(case: Case, wa: Path, python: Path, scratch: Path) -> bool:
    source, result = scratch / ("terms.txt" if case.operation == "guess" else "given.wa"), scratch / "result.wa"
    source.write_text(case.text)
    command: list[str | Path] = [wa, case.command[0], source, *case.command[1:], "-o", result]
    seconds = statistics.median(processor_time(command) for _ in range(REPEATS))
    lines = output([wa, "eval", result, *(f"--at={n}" for n in INDICES)]).splitlines()
    values = [line.split("\t")[-1] for line in lines]
    dimension = len(json.loads(output([wa, "convert", result, "--to", "json"]))["states"])

    theirs = json.loads(output([python, __file__, "--in-sage", case.operation], json.dumps(case.given)))
    same, ratio = (values, dimension) == (theirs["values"], theirs["dimension"]), theirs["seconds"] / seconds
    times = [duration(seconds), duration(theirs["seconds"]), f"{ratio:.0f}"]
    row(f"`{case.operation}`", case.size, dimension, *times, "yes" if same else "NO")
    return same and ratio >= TARGET_RATIO


def cases() -> list[Case]:
    """Sizes at which Sage needs about ten seconds."""
    return [
        indexed("subsequence", 18, "f[3*n + 1]", a=3, b=1),
        indexed("partial_sums", 24, "sum(i < n, f[i])"),
        recurrence(5),
        guess(16, 2048),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--wa", type=Path, help="the program to measure (default: a release build)")
    parser.add_argument("--sage", type=Path, metavar="PYTHON", help="a Python that has Sage (default: installed)")
    parser.add_argument("--in-sage", metavar="OPERATION", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.in_sage:
        # Idle threads of the linear algebra library would count as processor time.
        os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
        print(json.dumps(in_sage(options.in_sage, json.load(sys.stdin))))
        return 0

    wa, python = find_wa(options.wa), options.sage or install("sage", PACKAGES["sage"])
    table("Sequences", "Operation", "Input", "Rank", "wa", "Sage", "Time ratio", "Same values and rank")
    with tempfile.TemporaryDirectory() as name:
        results = [compare(case, wa, python, Path(name)) for case in cases()]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

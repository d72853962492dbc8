"""What the checker's tests share: the checker, the program, sample automata, and certificates written out in full."""

import copy
import functools
import io
import json
import os
import subprocess
import sys
import tempfile
import types
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCRIPT = ROOT / "python" / "wa" / "verify.py"
PROGRAM = Path(os.environ.get("WA", ROOT / "target" / "debug" / "wa")).resolve()
PRIME = 1009


def load_checker(source):
    """The checker as a module, from its text. The package around it is not imported."""
    module = sys.modules["checker"] = types.ModuleType("checker")
    exec(compile(source, str(SCRIPT), "exec"), module.__dict__)  # noqa: S102
    return module


class Case(unittest.TestCase):
    checker = load_checker(SCRIPT.read_text(encoding="utf-8"))
    # The mutation test turns this off, so that a changed message does not count as noticing.
    reads_messages = True

    def verify(self, certificate):
        text = certificate if isinstance(certificate, str) else json.dumps(certificate)
        # The mutation test checks too many certificates to write each to the disk.
        self.checker.open = lambda _path, _mode: io.BytesIO(text.encode())
        return self.checker.verify("certificate.json")

    def accepts(self, certificate, *phrases):
        text = self.verify(certificate)
        for phrase in phrases:
            self.assertIn(phrase, text)
        return text

    def refuses(self, certificate, message=""):
        with self.assertRaises(self.checker.Refusal) as caught:
            self.verify(certificate)
        # An error of Python's refuses too, but it must not stand in for a condition.
        self.assertEqual("malformed" in str(caught.exception), "malformed" in message, str(caught.exception))
        if self.reads_messages:
            self.assertIn(message, str(caught.exception))


@functools.cache
def _run(arguments, texts, status):
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{index}.{'json' if text.startswith('{') else 'wa'}" for index, text in enumerate(texts)]
        for name, text in zip(names, texts, strict=True):
            Path(folder, name).write_text(text, encoding="utf-8")
        command = [PROGRAM, *arguments.split(), *names, "--timeout", "300", "--certificate", "out"]
        done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == status, done.stderr
        return Path(folder, "out").read_text(encoding="utf-8"), done.stdout


def certificate(arguments, *texts, status=0):
    """What `wa ARGUMENTS FILES --certificate` writes, for files with these texts."""
    return json.loads(_run(arguments, texts, status)[0])


def printed(arguments, *texts, status=0):
    return _run(arguments, texts, status)[1]


def example(name):
    """The first block of a file of examples."""
    return (ROOT / "examples" / f"{name}.wa").read_text(encoding="utf-8").partition("\n}")[0] + "\n}\n"


def wa(initial, matrices, final, **more):
    """The JSON form of a linear representation. `matrices` maps letters to lists of rows."""
    return {
        "kind": "wa",
        "name": "f",
        "alphabet": list(matrices),
        "states": [f"q{i}" for i in range(len(initial))],
        "initial": {f"q{i}": str(x) for i, x in enumerate(initial) if x},
        "transitions": [
            {"from": f"q{i}", "on": letter, "to": f"q{j}", "weight": str(x)}
            for letter, rows in matrices.items()
            for i, row in enumerate(rows)
            for j, x in enumerate(row)
            if x
        ],
        "final": {f"q{i}": str(x) for i, x in enumerate(final) if x},
    } | more


def geometric(first=1, ratio=2, last=1, **more):
    return wa([first], {"a": [[ratio]]}, [last], **more)


def even_powers():
    """2^n for even n, and else 0. Its hull is two lines."""
    return wa([1, 0], {"a": [[0, 2], [2, 0]]}, [1, 0])


def sum_of_powers():
    """1 + 2^n. Its hull is the plane, and it has no unambiguous WA."""
    return wa([1, 1], {"a": [[1, 0], [0, 2]]}, [1, 1])


def doubling_cra(states=1):
    """2^n, with one register and a cycle of so many states."""
    return {
        "kind": "cra",
        "name": "f",
        "alphabet": ["a"],
        "states": [f"q{i}" for i in range(states)],
        "registers": ["X"],
        "start": "q0",
        "initial": {"X": "1"},
        "transitions": [
            {"from": f"q{i}", "on": "a", "to": f"q{(i + 1) % states}", "updates": {"X": {"X": "2"}}}
            for i in range(states)
        ],
        "final": {f"q{i}": {"X": "1"} for i in range(states)},
    }


def link(*rows):
    """A link with these dense rows."""
    return {"mirrored": False, "basis": [[[i, str(x)] for i, x in enumerate(row) if x] for row in rows]}


def identity(size):
    """The link between two copies of one WA."""
    return link(*([int(i == j) for j in range(size)] * 2 for i in range(size)))


def whole_space(size, letters=1):
    """A class proof whose only invariant is the whole space."""
    component = {"basis": [[[i, "1"]] for i in range(size)], "targets": [0] * letters}
    return {"invariants": [[component]], "strides": [], "moves": [], "hull": False, "searches": []}


def minimality(size):
    """The powers of the first letter, as prefixes and as suffixes."""
    return {side: [[i, 0] for i in range(size - 1)] for side in ("prefixes", "suffixes")}


def analysis(form, claims, **linear):
    """An analysis in which the automaton is its own minimal WA. `linear` replaces parts of the linear class proof."""
    size, letters = len(form["states"]), len(form["alphabet"])
    proof = {"prime": PRIME, "root": 0, "minimal": copy.deepcopy(form), "link": identity(size)} | minimality(size)
    proof |= {"linear": whole_space(size, letters) | linear, "affine": whole_space(size + 1, letters)}
    proof |= {"unambiguous": None, "ambiguous": None}
    return {"version": 1, "kind": "analysis", "automaton": form, "claims": claims, "proof": proof}


def equal(left, right, minimal, claims=None, **proof):
    """An equality in which, unless `proof` says otherwise, all three automata are copies of one."""
    size = len(minimal["states"])
    parts = {"prime": PRIME, "root": 0, "minimal": minimal, "link": identity(size), "other_link": identity(size)}
    claims, proof = {"equal": True} | (claims or {}), parts | minimality(size) | proof
    return {"version": 1, "kind": "equal", "automaton": left, "other": right, "claims": claims, "proof": proof}


def value(form, word, weight, **proof):
    claims, proof = {"word": list(word), "values": [weight]}, {"prime": PRIME, "root": 0} | proof
    return {"version": 1, "kind": "value", "automaton": form, "claims": claims, "proof": proof}


def different(left, right, word, weights, **proof):
    claims = {"word": list(word), "values": weights}
    return value(left, word, None, **proof) | {"kind": "different", "other": right, "claims": claims}

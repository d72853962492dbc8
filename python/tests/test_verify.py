"""The certificates that wa writes are accepted, and seeded forgeries of them are refused."""

import copy
import hashlib
import itertools
import json
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from test_verify_support import (
    ROOT,
    SCRIPT,
    Case,
    analysis,
    certificate,
    example,
    geometric,
    printed,
    sum_of_powers,
    value,
    wa,
)

EXAMPLES = ["even_powers", "sum_of_powers", "last_letter", "eighth_turn", "prime_cycles", "permutation_merge"]
SEEDS = range(24)
CLAIMS = """
let fibonacci = ('a' + 'a a')^*
let binary = ('0' + '1')^* * '1' * (2 * ('0' + '1'))^*
assert fibonacci(a^10) == 89
assert fibonacci == 1 + ('a' + 'a a') * fibonacci
assert mirror(binary) != binary
assert affine_registers(binary) == 1
assert last_letter is unambiguous
assert last_letter is not sequential
"""


def random_automaton(seed):
    """Few transitions and several initial states, which gives hulls of many shapes."""
    rng = random.Random(seed)
    size = rng.randint(2, 4)

    def row():
        entries = [0] * size
        for _ in range(rng.choice([1, 1, 1, 1, 2])):
            entries[rng.randrange(size)] = rng.choice([1, 1, 1, -1, -1, 2])
        return entries

    matrices = {letter: [row() for _ in range(size)] for letter in "ab"[: rng.randint(1, 2)]}
    initial, final = ([rng.randint(-1, 3) for _ in range(size)] for _ in range(2))
    return json.dumps(wa(initial, matrices, final))


def samples():
    return [example(name) for name in EXAMPLES] + [random_automaton(seed) for seed in SEEDS]


def leaves(tree):
    """Each value in a JSON tree that is no list or object, as its container and its key."""
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield from leaves(tree[key]) if isinstance(tree[key], dict | list) else [(tree, key)]


def short_values(form):
    """The values of a WA over Q on the words of up to five letters."""
    values = []
    for word in (word for length in range(6) for word in itertools.product(form["alphabet"], repeat=length)):
        vector = {state: Fraction(weight) for state, weight in form["initial"].items()}
        for letter in word:
            last, vector = vector, dict.fromkeys(form["states"], 0)
            for edge in (edge for edge in form["transitions"] if edge["on"] == letter):
                vector[edge["to"]] += last.get(edge["from"], 0) * Fraction(edge["weight"])
        values.append(sum(vector.get(state, 0) * Fraction(weight) for state, weight in form["final"].items()))
    return values


def falsified(claims):
    """Copies of settled claims, each with one figure or verdict that is false."""
    for index in range(len(list(leaves(claims)))):
        for change in 1, -1:
            forged = copy.deepcopy(claims)
            parent, key = list(leaves(forged))[index]
            if type(parent[key]) is bool and change == 1:
                parent[key] = not parent[key]
            elif type(parent[key]) is int and (key, change) not in (("min", -1), ("max", 1)):
                parent[key] += change
            if forged != claims:
                yield forged


class Analyses(Case):
    def test_the_claims_are_the_report(self):
        hulls = [f"In {kind} subspaces, the minimal WA's hull has" for kind in ("linear", "affine")]
        for text in samples():
            written = certificate("analyze --json", text)
            self.assertEqual([written["claims"]], json.loads(printed("analyze --json", text))["automata"])
            self.assertEqual(written["automaton"], json.loads(printed("convert --to json", text)))
            self.assertNotIn("Not certified", self.accepts(written, *hulls))

    def test_fronts(self):
        for name in EXAMPLES:
            written = certificate("analyze --json --front", example(name))
            self.assertEqual(
                [written["claims"]], json.loads(printed("analyze --json --front", example(name)))["automata"]
            )
            self.assertEqual(self.accepts(written).count("All the optimal pairs"), 2)

    def test_a_cra(self):
        text = "cra f {\n alphabet a, b\n registers X, Y\n initial q : Y := 1\n output q : X - 1\n"
        text += " q -> q on a : X := X + 1\n q -> r on b : X := 2*X\n r -> q on a, b\n}"
        self.accepts(certificate("analyze", text), 'the CRA "f" (states: 2, registers: 2)', "it has dimension 4")

    def test_the_zero_series_and_no_letters(self):
        self.accepts(certificate("analyze --front", "wa f {\n alphabet a\n}"), "linear CRA: 0.", "[(1, 0)]")
        self.accepts(certificate("analyze --front", "wa f {\n initial p\n final p : 3\n}"), "affine CRA: 0.")

    def test_number_fields(self):
        # The second polynomial is irreducible, and yet it factors modulo every prime.
        for equation, is_named in ("r^2 = r + 1", False), ("r^4 = -1", True), ("r^3 = 1/2*r - 7/3", True):
            text = f"wa f {{\n field Q(r) where {equation}\n initial p\n final p\n p -> p on a : r - 1/2\n}}"
            summary = self.accepts(certificate("analyze", text), 'The field is "Q(r) where')
            self.assertEqual("the p-adic root" in summary, is_named)

    def test_a_definition(self):
        self.accepts(certificate("analyze", "let f = (2 * 'a')^*"), 'Not certified: the definition of "f"')

    def test_a_period_that_is_too_long_to_list(self):
        primes = [2, 3, 5, 7, 11, 13, 17, 19]
        text = "let f = " + " + ".join(f"({2**p} * 'a'^{p})^*" for p in primes) + " + (3 * 'a')^*"
        written = certificate("analyze", text)
        self.assertTrue(written["proof"]["linear"]["strides"])
        self.accepts(written, "linear CRA: 2. ", "affine CRA: 2. ")

    def test_an_input_that_is_built_against_the_prime(self):
        prime = certificate("analyze", example("even_powers"))["proof"]["prime"]
        for ratio in prime + 1, prime - 1, Fraction(1, prime):
            written = certificate("analyze", json.dumps(wa([1, 1], {"a": [[1, 0], [0, ratio]]}, [1, 1])))
            self.assertNotEqual(written["proof"]["prime"], prime)
            self.accepts(written, "linear CRA: 2. ", "No unambiguous WA")


class OtherCommands(Case):
    def test_conversions(self):
        for name, arguments, phrases in (
            ("prime_cycles", "minimal-wa", ["is minimal"]),
            ("prime_cycles", "sequential", ["is deterministic"]),
            ("last_letter", "unambiguous", ["is unambiguous"]),
            (
                "last_letter",
                "linear-cra",
                ["is linear", "No linear CRA has fewer registers.", "No linear CRA has fewer states"],
            ),
            ("eighth_turn", "affine-cra", ["(states: 8, registers: 0)", "No affine CRA has fewer states"]),
            ("even_powers", "linear-cra --states 1", ["No linear CRA has fewer registers without more states"]),
            ("even_powers", "wa", []),
            ("even_powers", "dot --of affine-cra", ["is affine"]),
        ):
            self.accepts(certificate(f"convert --to {arguments}", example(name)), "the same value", *phrases)

    def test_the_result_is_the_one_that_is_printed(self):
        for text in samples():
            for form in "linear-cra", "affine-cra":
                arguments = f"convert --to json --of {form}"
                written = certificate(arguments, text)
                self.assertEqual(written["other"], json.loads(printed(arguments, text)))
                self.accepts(written, "CRA has fewer registers. [1]")

    def test_equal_and_different(self):
        written = certificate("equiv", example("even_powers"), "let g = (4 * 'a a')^* + 0 * 'b'")
        self.accepts(written, "the same value on every word", 'the definition of "g"')
        written = certificate("equiv", example("even_powers"), "let g = (4 * 'a a')^* + 'b'", status=1)
        self.accepts(written, 'On the word ["b"], the two automata differ: their values are "0" and "1"')

    def test_claims_of_a_file(self):
        text = example("last_letter") + CLAIMS
        phrases = [
            'the value is "89"',
            "the same value",
            "differ",
            "affine CRA: 1.",
            "An unambiguous WA",
            "not sequential",
        ]
        self.accepts(certificate("check", text), *phrases, f"Statements checked: {CLAIMS.count('assert')}.")


class SeededForgeries(Case):
    def test_each_false_claim(self):
        fronts = [certificate("analyze --json --front", example(name)) for name in ("even_powers", "last_letter")]
        for honest in [certificate("analyze --json", text) for text in samples()[::3]] + fronts:
            for claims in falsified(honest["claims"]):
                self.refuses(honest | {"claims": claims}, "claims.")

    def test_another_automaton(self):
        forged = 0
        for seed in SEEDS:
            rng, honest = random.Random(seed), certificate("analyze --json", random_automaton(seed))
            for _ in range(4):
                form = copy.deepcopy(honest["automaton"])
                weights = [(edge, "weight") for edge in form["transitions"]]
                parent, key = rng.choice(weights + list(leaves([form["initial"], form["final"]])))
                parent[key] = str(int(parent[key]) + rng.choice([-1, 1, honest["proof"]["prime"]]))
                if short_values(form) != short_values(honest["automaton"]):
                    self.refuses(honest | {"automaton": form}, "equality")
                    forged += 1
        self.assertGreater(forged, 2 * len(SEEDS))

    def test_a_dropped_component(self):
        forged = 0
        for seed, text in enumerate(samples()):
            rng, written = random.Random(seed), certificate("analyze --json", text)
            kind = rng.choice(["linear", "affine"])
            components = written["proof"][kind]["invariants"][0]
            if len(components) > 1:
                del components[(dropped := rng.randrange(len(components)))]
                for each in components:
                    renumbered = [q - (q > dropped) for q in each["targets"]]
                    each["targets"] = [q if q < len(components) else rng.randrange(q) for q in renumbered]
                written["claims"][kind]["hull"]["length"] -= 1
                self.refuses(written, "component")
                forged += 1
        self.assertGreater(forged, len(SEEDS) / 2)

    def test_a_pump_along_a_word_of_finite_order(self):
        rng = random.Random(0)
        for name, order in ("even_powers", 2), ("eighth_turn", 4), ("prime_cycles", 30):
            for _ in range(4):
                written = certificate("analyze --json", example(name))
                moves, prime = written["proof"]["linear"]["moves"], written["proof"]["prime"]
                scale = {"even_powers": 4, "eighth_turn": prime - 1, "prime_cycles": 1}[name]
                moves.append([rng.randint(0, len(moves)), [0], order, [scale]])
                self.accepts(written)
                self.refuses(written | {"claims": {"sequential": False}}, "claims.sequential")
                self.refuses(written | {"claims": {"linear": {"registers": {"min": 2}}}}, "registers.min")

    def test_a_wrong_period(self):
        rng = random.Random(0)
        for period in rng.sample(range(1, 30), 8):
            written = certificate("analyze --json", example("prime_cycles")) | {"claims": {"sequential": False}}
            written["proof"]["linear"]["moves"].append([0, [0], period, [1] + [0] * 29])
            self.refuses(written, "the period does not lead back")

    def test_no_damage_to_a_proof_lets_a_false_claim_pass(self):
        for seed, text in enumerate(samples()):
            rng = random.Random(seed)
            for claims in rng.sample(list(falsified(certificate("analyze --json", text)["claims"])), 8):
                written = certificate("analyze --json", text) | {"claims": claims}
                parent, key = rng.choice(list(leaves(written["proof"])))
                parent[key] = rng.choice(
                    [0, 1, 2, -1, True, False, None, "0", "1", "-1", "1/0", [], {}, [0], 1.5, 10**30]
                )
                self.refuses(written)


class Script(Case):
    def run_on(self, content, size=None):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "certificate.json")
            with path.open("wb") as file:
                file.write(content if isinstance(content, bytes) else json.dumps(content).encode())
                file.truncate(size)
            return subprocess.run(
                [sys.executable, SCRIPT, path], capture_output=True, text=True, timeout=60, check=False
            )

    def test_acceptance(self):
        done = self.run_on(certificate("analyze --json", example("even_powers")))
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertIn("The series is sequential", done.stdout)

    def test_the_manual(self):
        manual = (ROOT / "docs" / "reference" / "certificates.md").read_text(encoding="utf-8")
        self.assertIn(self.verify(certificate("analyze --json", example("even_powers"))), manual)
        self.accepts(manual.partition("```json")[2].partition("```")[0], "linear CRA: 2.", "No unambiguous WA")

    def test_malformed_and_huge_files(self):
        for content, size, message in (
            (b"", None, "reading: malformed"),
            (b"\xff\xfe{", None, "reading: malformed"),
            (b"[" * 10**6, None, "reading: malformed"),
            (b"[1]", None, "reading: .* is no object"),
            (b'{"version": 1' + b"0" * 10**6 + b"}", None, "reading: malformed"),
            (b"{}", 2**28, "reading: the file has more than"),
            ({"version": 1, "kind": "analysis"}, None, "statement 1: .* lacks the key"),
            (value(geometric(ratio="9" * 10**6), "a", "1"), None, "automaton: malformed"),
            (value(geometric(ratio="2^99999999999"), "a", "1"), None, "a weight is not written"),
            (analysis(sum_of_powers(), {}, moves=[[0, [0], 10**50, [1]]]), None, "the loop is too long"),
            (analysis(sum_of_powers(), {}, moves=[[0, [0], 1, [1] * 10**5]]), None, "a power takes too long"),
            (analysis(sum_of_powers(), {}, strides=[[10**50, []]]), None, "a stride is too long"),
        ):
            done = self.run_on(content, size)
            self.assertEqual((done.returncode, done.stdout, done.stderr.count("\n")), (1, "", 1), done.stderr)
            self.assertRegex(done.stderr, f"^Refused: .*{message}")

    def test_the_hash_is_the_one_that_the_manual_computes(self):
        text = "let f = ('é' + 'b'^60)^*"
        tool = [sys.executable, "-m", "json.tool", "--compact", "--sort-keys"]
        form = printed("convert --to json", text).encode()
        canonical = subprocess.run(tool, input=form, capture_output=True, check=True).stdout
        self.accepts(certificate("convert --to json", text), f"SHA-256: {hashlib.sha256(canonical).hexdigest()}")

    def test_it_is_short_and_stands_alone(self):
        lines = SCRIPT.read_text(encoding="utf-8").splitlines()
        self.assertLessEqual(len(lines), 1000)
        self.assertLessEqual(max(map(len, lines)), 100)
        modules = {line.split()[1].split(".")[0] for line in lines if line.lstrip().startswith(("import ", "from "))}
        self.assertLessEqual(modules, sys.stdlib_module_names)

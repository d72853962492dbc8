"""The module, on Python's own numbers."""

import doctest
import math
import os
import pickle
import tempfile
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import wa
from wa.verify import verify

ROOT = Path(__file__).resolve().parents[2]
LESS = "lsd_2 lsd_2\n0 0\n0 0 -> 0\n1 1 -> 0\n1 0 -> 0\n0 1 -> 1\n1 1\n0 0 -> 1\n1 1 -> 1\n0 1 -> 1\n1 0 -> 0\n"
BINARY = ([1, 0], {0: [[1, 0], [0, 2]], 1: [[1, 1], [0, 2]]}, [0, 1])


def series(expression):
    return wa.parse(f"let f = {expression}")


def identity():
    return wa.from_matrices(*BINARY, numeration="msd_2", name="f")


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        # The runner puts the filters back after each test.
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__, None, None, None)
        warnings.simplefilter("error", wa.SeriesWarning)

    def file(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.folder / name


class Values(Case):
    def test_numbers_are_ints_and_fractions(self):
        f = series("(3/2 * 'a')^*")
        self.assertEqual([(type(f(word)), f(word)) for word in ("", "aa")], [(int, 1), (Fraction, Fraction(9, 4))])
        self.assertEqual(f(["a"] * 5000), Fraction(3, 2) ** 5000)
        self.assertEqual(f.first_words(2), {"ε": 1, "a": Fraction(3, 2)})

    def test_square_brackets_take_numbers(self):
        f = identity()
        self.assertEqual((f[12], f[10**50], f[2:9:3], f("110"), f([1, 1, 0])), (12, 10**50, [2, 5, 8], 6, 6))
        less = wa.parse(LESS)
        self.assertEqual((less[3, 9], less[9, 3], less([(0, 1)])), (1, 0, 1))

    def test_slips_point_to_what_works(self):
        f = identity()
        for slip, cause in [
            (lambda: f(10), r"f\[10\]"),
            (lambda: f["10"], "round ones"),
            (lambda: f[2:], "needs an end"),
            (lambda: f[: 10**30], "at most"),
            (lambda: series("'a'")[1], 'numeration="msd_2"'),
            (lambda: f.count(0), "between 1"),
            (lambda: f / 0, "zero"),
            (lambda: f.minimize(timeout=0), "positive"),
        ]:
            self.assertRaisesRegex(wa.InvalidError, cause, slip)
        self.assertRaises(TypeError, list, f)

    def test_a_number_field(self):
        f = wa.from_matrices([1], {"a": [["r"]]}, [1], field="Q(r) where r^2 = 2")
        root = f("a")
        self.assertEqual((f("aa"), str(root), root.coefficients, root.field), (2, "r", (0, 1), f.field))
        self.assertEqual(((root * f)("a"), (f / root)("a")), (2, 1))
        self.assertEqual(wa.from_matrices(*f.matrices()), f)


class Building(Case):
    def test_matrices_come_back(self):
        f = identity()
        self.assertEqual((f.matrices(), f.alphabet, f.numeration, f.dimension), (BINARY, [0, 1], "msd_2", 2))
        exact = wa.from_matrices([Decimal("0.1")], [[["1/3"]], [[-(2**70)]]], [[Fraction(2)]])
        self.assertEqual(exact("01"), Fraction(-(2**70), 15))

    def test_a_float_is_refused_with_the_reason(self):
        for slip in (lambda: wa.from_matrices([0.1], {}, [1]), lambda: 0.5 * identity(), lambda: identity() + 1.0):
            self.assertRaisesRegex(wa.InexactError, "is a float, which holds a rounded value", slip)

    def test_shapes_are_checked(self):
        self.assertRaisesRegex(wa.InvalidError, "2 by 2", wa.from_matrices, [1, 0], {0: [[1]]}, [0, 1])
        self.assertRaisesRegex(wa.InvalidError, "this is a matrix", wa.from_matrices, BINARY[1][0], {}, [0, 1])

    def test_operators_are_those_of_the_language(self):
        a, b = series("'a'"), series("'b'")
        self.assertEqual((2 * a - b / 3).star() * (1 + b) ** 2, series("(2*'a' - 1/3*'b')^* * (1 + 'b')^2"))
        self.assertEqual((2 * a).star() & (a * 3).star(), series("(6*'a')^*"))
        self.assertEqual((a * b).mirror().rename({"b": 0}), series("'0 a'"))
        self.assertEqual(sum([a, a, -a]), a)
        self.assertTrue(a - a == 0 and a != 0 and a != "a" and (1 - a)("a") == -1)

    def test_files_take_the_flags_of_the_command_line(self):
        path = self.file("less.txt", LESS)
        self.assertEqual(wa.open(path, count=1)[:5], [0, 1, 2, 3, 4])
        self.assertEqual(wa.open(str(path)).swap(1, 2).permute(2, 1).count(1)[7], 7)
        both = self.file("both.wa", 'let f = 2\nlet g = count(import "less.txt", 1)')
        self.assertEqual((wa.open(both, name="g")[6], list(wa.open_all(both))), (6, ["f", "g"]))
        self.assertEqual(wa.parse("0 0 x 2.5\n0", format="att")("x"), Fraction(5, 2))
        self.assertRaisesRegex(wa.InvalidError, "missing.wa: there is no such file", wa.open, "missing.wa")

    def test_a_warning_shows_once_at_the_line_that_caused_it(self):
        with self.assertWarnsRegex(wa.SeriesWarning, "lsd_2") as caught:
            mixed = identity() + identity().mirror()
        self.assertEqual(caught.filename, __file__)
        self.assertIsNone(mixed.minimize().numeration)

    def test_pickling_keeps_the_system(self):
        self.assertEqual(pickle.loads(pickle.dumps(identity()))[9], 9)

    def test_a_pickle_never_changes_its_numerals(self):
        pickled = pickle.dumps(identity())
        with tempfile.TemporaryDirectory() as folder:
            bases = Path(folder, "Custom Bases")
            bases.mkdir()
            (bases / "msd_2.txt").write_text("{0,1}\n0 1\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n")
            self.addCleanup(os.chdir, Path.cwd())
            os.chdir(folder)
            self.assertEqual(pickle.loads(pickled)[3], 3)
            own = wa.parse("let f[n] = n as msd_2")
            self.assertEqual(own("100"), 3)
            self.assertRaises(pickle.PicklingError, pickle.dumps, own)


class Questions(Case):
    def setUp(self):
        super().setUp()
        self.even = series("(4 * 'a a')^*")

    def test_the_report(self):
        report = self.even.analyze(front=True, explain=True)
        self.assertEqual((report.minimal_dimension, report.linear.registers.settled, report.sequential), (2, 1, True))
        self.assertEqual((report.linear.hull, report.linear.front), ((1, 2), ([(1, 2), (2, 1)], True)))
        self.assertIn(report.reasons[0].claim, repr(report))

    def test_the_hull(self):
        hull = self.even.hull()
        self.assertEqual(sorted(component.directions for component in hull.components), [[[0, 1]], [[1, 0]]])
        self.assertEqual((len(hull.equations), self.even.hull(length=1).dimension), (2, 2))
        self.assertIsNotNone(self.even.hull(affine=True).components[0].point)

    def test_the_hull_as_written(self):
        loop = wa.parse(
            "cra f {\n registers n, odd\n initial q : odd := 1\n q -> q on a : n := n + 1, odd := odd + 2\n}"
        )
        hull = loop.hull(affine=True, as_written=True)
        self.assertEqual((hull.states, hull.equations), (["q"], ["q: odd = 2*n + 1"]))
        self.assertEqual(self.even.hull(as_written=True).states, [None, None])
        with self.assertRaises(ValueError):
            loop.hull(as_written=True, length=1)

    def test_the_parts_of_a_cra_compute_its_series(self):
        f = series("(2*'a' + 'b')^* + ('a' + 'b')^*")
        cra = f.to_cra(affine=True)
        state, values = cra.start, cra.initial

        def value(expression):
            return expression.constant + sum(c * values[register] for register, c in expression.coefficients.items())

        for letter in "abaa":
            state, updates = cra.transitions[state, letter]
            values = {register: value(update) for register, update in updates.items()}
        self.assertEqual((value(cra.outputs[state]), len(cra.registers), cra.least.registers), (9, 1, True))

    def test_an_additive_cra_keeps_names_and_may_not_exist(self):
        signed = wa.parse(
            "cra f {\nregisters n\ninitial q\nq -> q on a : n := n + 1\nq -> q on b : n := -n\noutput q : n\n}"
        )
        cra = signed.to_additive_cra()
        self.assertEqual((cra, cra.states, cra.registers, cra.least.registers), (signed, ["q"], ["n", "X"], True))
        self.assertRaises(wa.ImpossibleError, self.even.to_additive_cra)

    def test_errors_follow_the_exit_statuses(self):
        for status, work in [
            (1, lambda: self.even.to_cra(states=1, registers=1)),
            (1, lambda: identity().determinize()),
            (2, lambda: wa.parse("let f = ")),
            (3, lambda: wa.guess([1, 2, 5], "msd_2")),
        ]:
            with self.assertRaises(wa.Error) as caught:
                work()
            self.assertEqual(caught.exception.status, status)

    def test_conversions_keep_the_series(self):
        for other in (self.even.determinize(), self.even.disambiguate(), self.even.to_cra().to_wa()):
            self.assertEqual(other, self.even)
        self.assertEqual(wa.parse(self.even.convert("json", of="linear-cra")).registers, ["X"])
        with self.assertWarnsRegex(wa.SeriesWarning, "only a comment"):
            self.assertEqual(wa.parse(identity().convert("mpl"))[5], 5)

    def test_a_difference(self):
        difference = self.even.compare(series("(2*'a')^*"))
        self.assertEqual((difference.word, difference.left, difference.right), (["a"], 0, 2))
        self.assertIsNone(identity().compare(identity().mirror(), sequences=True))
        self.assertEqual(identity().compare(wa.define("let g[n] = n^2 as lsd_2"), sequences=True).index, 2)

    def test_sequences(self):
        f = identity()
        total = wa.define("let total[n] = sum(i <= n, f[i])", f=f)
        self.assertEqual((total[100], total.to_sequence().dimension), (5050, 3))
        self.assertTrue(wa.prove("2*t[n] == n*(n + 1)", t=total))
        self.assertRaisesRegex(wa.ImpossibleError, "n = 2", wa.prove, "t[n] == f[n]", t=total, f=f)
        self.assertEqual(wa.parse(total.recurrences())[100], 5050)
        self.assertEqual((f.formula("1 0^k").formula, f.formula("1 0^k").polynomial), ("2^k", [-2, 1]))
        self.assertEqual(wa.define("let d[n] = f[n + 1] - f[n]", f=f).is_bounded().values, [1])
        self.assertFalse(f.is_bounded())

    def test_a_guess_says_that_it_is_one(self):
        ones = [n.bit_count() for n in range(200)]
        b_file = self.file("b.txt", "".join(f"{n} {ones[n]}\n" for n in range(1, 200)))
        for conjecture in (wa.guess(ones, "msd_2"), wa.guess(ones[1:], "lsd_2", first=1), wa.guess(b_file, "msd_2")):
            self.assertEqual(conjecture.series[2**40 - 1], 40)
            self.assertIn("conjecture", repr(conjecture).splitlines()[0])

    def test_a_far_first_index_is_a_limit_and_one_past_a_machine_word_is_invalid(self):
        for first in (2**21, 2**63, 2**64 - 1):
            self.assertRaises(wa.UnsettledError, wa.guess, [1] * 50, "msd_2", first=first)
        listed = self.file("list.txt", str([1] * 50))
        for terms, first in (([1] * 50, -1), ([1] * 50, 2**64), (listed, 2**63)):
            self.assertRaises(wa.InvalidError, wa.guess, terms, "msd_2", first=first)

    def test_a_file_of_terms_takes_an_offset_and_a_column(self):
        listed = self.file("list.txt", str([n.bit_count() for n in range(1, 99)]))
        table = self.file("table.csv", "n,square,ones\n" + "".join(f"{n},{n * n},{n.bit_count()}\n" for n in range(99)))
        self.assertRaisesRegex(wa.InvalidError, "3 columns", wa.guess, table, "msd_2")
        for conjecture in (wa.guess(listed, "msd_2", first=1), wa.guess(table, "msd_2", column="ones")):
            self.assertEqual(conjecture.series[2**40 - 1], 40)

    def test_checking_and_formatting(self):
        checked = wa.check(text="let f = 'a'\nassert f == 0")
        self.assertEqual((bool(checked), checked.messages[0].severity, checked.messages[0].line), (False, "error", 2))
        self.assertTrue(wa.check(ROOT / "examples" / "identities.wa", timeout=math.inf))
        self.assertEqual(wa.format("let  f=2"), "let f = 2\n")
        self.assertRaisesRegex(wa.InvalidError, "line 1", wa.format, "let f = (")

    def test_certificates_pass_the_checker(self):
        path = self.folder / "proof.json"
        for certify in (
            lambda: self.even.analyze(front=True, certificate=path),
            lambda: self.even.to_cra(certificate=path),
            lambda: self.even.minimize(certificate=path),
            lambda: self.even.compare(2 * self.even, certificate=path),
            lambda: wa.check(text="let f = 'a'\nassert f + f == 2*f", certificate=path),
        ):
            path.unlink(missing_ok=True)
            certify()
            self.assertIn("Accepted", verify(str(path)))


class Documentation(unittest.TestCase):
    def test_the_examples_hold(self):
        for module in (wa, wa._reading):
            self.assertEqual(doctest.testmod(module).failed, 0)
        manual = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8").replace("```", "")
        test = doctest.DocTestParser().get_doctest(manual, {}, "python.md", "python.md", 0)
        failed, attempted = doctest.DocTestRunner().run(test)
        self.assertTrue(failed == 0 and attempted > 10)

    def test_the_stubs_list_the_native_part(self):
        stubs = Path(wa.__file__).with_name("_native.pyi").read_text(encoding="utf-8")
        native = wa._native
        for owner in (native, native.Series, native.Input, native.Hull):
            for name in (name for name in vars(owner) if not name.startswith("_")):
                self.assertRegex(stubs, rf"(def |class |\n){name}\b")

"""The real numpy, sympy, Sage and Jupyter."""

import importlib
import os
import unittest
from fractions import Fraction
from itertools import islice
from pathlib import Path
from unittest import mock

import nbclient
import nbformat
import numpy as np
import sympy
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

import wa
from test_series import BINARY, identity

importlib.import_module("passagemath_combinat")
sage = importlib.import_module("passagemath_modules")

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


class Numbers(unittest.TestCase):
    def test_exact_matrices_of_each_kind(self):
        row, matrices, column = BINARY
        for vector, matrix in [
            (np.array, np.array),
            (sympy.Matrix, sympy.Matrix),
            (sage.vector, sage.matrix),
            (sage.matrix, lambda rows: sage.matrix(sage.QQ, rows, sparse=True)),
        ]:
            f = wa.from_matrices(vector(row), [matrix(rows) for rows in matrices.values()], vector(column))
            self.assertEqual(f.matrices(), BINARY)

    def test_exact_numbers_of_each_kind(self):
        f = identity()
        for number in (np.int64(3), np.uint8(3), sympy.Integer(3), sage.ZZ(3)):
            self.assertEqual(((number * f)[number], f([number - 2, 0]), (f**number).name), (9, 2, "f"))
        for third in (sympy.Rational(1, 3), sage.QQ("1/3"), np.array([Fraction(1, 3)])[0]):
            self.assertEqual(((third * f)[1], (f / third)[1]), (Fraction(1, 3), 3))

    def test_other_numbers_are_refused(self):
        for vector in (np.ones(1), [np.float32(1)], [sympy.Float(1)], sage.vector(sage.RDF, [1])):
            self.assertRaisesRegex(wa.InexactError, "float", wa.from_matrices, vector, {}, [1])
        for number in (sympy.sqrt(2), sympy.Symbol("x"), sage.GF(5)(2), sage.QQ["x"].gen()):
            self.assertRaisesRegex(wa.InexactError, "no rational number", wa.from_matrices, [number], {}, [1])


class Sage(unittest.TestCase):
    def test_a_sequence_keeps_its_terms_in_both_digit_orders(self):
        # The second changes with leading zeros, which Sage's operations do not allow for.
        for text in ("let f[n] = n^2 + 1 as msd_3", "let f = (2*'0' + 3*'1')^* * (1 + '0 1') as msd_2"):
            for f in (wa.parse(text), wa.parse(text).mirror()):
                sequence = f.to_sage()
                self.assertEqual(list(islice(sequence, 30)), f[:30])
                self.assertEqual(list(islice(sequence.subsequence(1, 1), 29)), f[1:30])
                self.assertIsNone(wa.from_sage(sequence).compare(f, sequences=True))

    def test_a_sequence_of_sages_own(self):
        ring = importlib.import_module("sage.combinat.regular_sequence").RegularSequenceRing(2, sage.ZZ)
        sequence = ring.guess(lambda n: n)
        f = wa.from_sage(sequence)
        self.assertEqual((f.numeration, f[:20]), ("lsd_2", list(range(20))))

    def test_a_series_on_words(self):
        f = wa.parse("let f = (1/2*'b' + 'a b')^*")
        series = f.to_sage()
        self.assertEqual(series[series.parent().indices()("abb")], sage.QQ("1/2"))
        self.assertEqual(wa.from_sage(series.minimized()), f)
        pairs = wa.parse("msd_fib msd_fib\n0 0\n0 1 -> 1\n1 5\n* * -> 1")
        with self.assertWarnsRegex(wa.SeriesWarning, "msd_fib"):
            self.assertEqual(wa.from_sage(pairs.to_sage()), pairs)

    def test_a_number_field(self):
        f = wa.from_matrices([1, 0], {"a": [["r", 1], [0, "r^2/3"]]}, [0, 1], field="Q(r) where r^3 = 2")
        self.assertEqual(wa.from_sage(f.to_sage()), f)


class Notebooks(unittest.TestCase):
    HOSTILE = 'wa "<b>" {\n initial "<i>"\n final "<i>"\n "<i>" -> "<i>" on "<script>" : 1/2\n}'

    def test_a_drawing_where_graphviz_is_installed(self):
        svg = wa.parse(self.HOSTILE)._repr_mimebundle_()["image/svg+xml"]
        self.assertTrue(svg.startswith("<svg") and "&lt;script&gt;" in svg and "<script>" not in svg)

    def test_matrices_otherwise_and_a_table_for_a_report(self):
        f = wa.parse(self.HOSTILE)
        with mock.patch.dict(os.environ, PATH=""):
            page = f._repr_mimebundle_()["text/html"] + f.analyze()._repr_html_()
        for text in ("μ(&lt;script&gt;)", "<span>1/2</span>", "<caption>&lt;b&gt;</caption>", "minimal dimension"):
            self.assertIn(text, page)
        self.assertNotRegex(page, "<script>|<b>")

    def test_the_example_runs(self):
        notebook = nbformat.read(EXAMPLES / "stern.ipynb", as_version=4)
        # With no folder of kernels, Jupyter starts this interpreter and not the machine's own.
        kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        nbclient.NotebookClient(notebook, km=kernel, timeout=300).execute(cleanup_kc=True)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        self.assertLessEqual({"image/svg+xml", "text/html"}, {kind for out in outputs for kind in out.get("data", {})})
        self.assertEqual([output for output in outputs if output.get("name") == "stderr"], [])

"""Removes each of the checker's conditions in turn, and confirms that a forgery gets past it or a result changes."""

import ast
import itertools
import unittest
from unittest import mock

import test_verify_forgeries
import test_verify_shapes
from test_verify_support import SCRIPT, Case, load_checker

# These turn checked facts into verdicts, without a `require`.
DECIDING = {
    "impossible",
    "front",
    "figures",
    "verdicts",
    "equal",
    "optimality",
    "confirm",
    "check_search",
    "is_unambiguous",
    "is_deterministic",
}
# In a shape, each of these is a condition.
TYPES = {"int", "str", "bool", "list", "dict"}


def called(node):
    """The name of the function or method that a node calls, or an empty string."""
    function = node.func if isinstance(node, ast.Call) else None
    return getattr(function, "id", None) or getattr(function, "attr", "")


def parts(condition):
    """A condition, and each operand of an `and` in it."""
    conjunctions = [node for node in ast.walk(condition) if isinstance(node, ast.BoolOp) and type(node.op) is ast.And]
    return [condition, *(operand for node in conjunctions for operand in node.values)]


def conditions(tree):
    """Pairs of an expression and what stands in its place once it is removed."""
    for node in ast.walk(tree):
        if called(node) == "require":
            yield from ((part, ast.Constant(True)) for part in parts(node.args[0]))
        elif called(node) in ("at", "lookup"):
            yield node, ast.Subscript(node.args[0], node.args[1], ast.Load())
        elif isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "Shape":
            types = (each for each in ast.walk(node.value) if getattr(each, "id", "") in TYPES)
            yield from ((each, ast.Name("object", ast.Load())) for each in types)
        elif isinstance(node, ast.Expr) and called(node.value).startswith(("check_", "confirm")):
            yield node.value, ast.Constant(None)
        elif isinstance(node, ast.FunctionDef) and node.name in DECIDING:
            tests = (each for each in ast.walk(node) if isinstance(each, ast.Compare) or called(each) == "impossible")
            yield from ((test, ast.Constant(True)) for test in tests)


def mutants():
    source = SCRIPT.read_bytes()
    # The columns of a node count bytes.
    starts = [0, *itertools.accumulate(map(len, source.splitlines(keepends=True)))]
    for old, new in dict(conditions(ast.parse(source))).items():
        start, end = starts[old.lineno - 1] + old.col_offset, starts[old.end_lineno - 1] + old.end_col_offset
        mutant = source[:start] + f"({ast.unparse(new)})".encode() + source[end:]
        yield f"line {old.lineno}: {ast.unparse(old)}", load_checker(mutant)


def passes(checker):
    modules = test_verify_forgeries, test_verify_shapes
    suite = unittest.TestSuite(map(unittest.defaultTestLoader.loadTestsFromModule, modules))
    result = unittest.TestResult()
    result.failfast = True
    with mock.patch.multiple(Case, checker=checker, reads_messages=False):
        suite.run(result)
    return result.testsRun > 0 and result.wasSuccessful()


class Mutants(unittest.TestCase):
    def test_each_condition_is_needed(self):
        self.assertTrue(passes(load_checker(SCRIPT.read_text(encoding="utf-8"))))
        survives = [(place, passes(checker)) for place, checker in mutants()]
        self.assertGreater(len(survives), SCRIPT.read_text(encoding="utf-8").count("require("))
        self.assertEqual([place for place, survived in survives if survived], [])

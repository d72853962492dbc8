"""Forgeries that a single condition of the checker stops, most of them beside the honest certificate that they imitate."""

import json
import re
from unittest import mock

from test_verify_support import (
    PRIME,
    Case,
    analysis,
    different,
    doubling_cra,
    equal,
    even_powers,
    geometric,
    identity,
    link,
    sum_of_powers,
    value,
    wa,
    whole_space,
)

ROOT_TWO = {"field": "Q(r) where r^2 = 2"}
SQUARE_ROOT = 439  # Of 2, modulo the prime.
TWO_LINES = [{"basis": [[[0, "1"]]], "targets": [1]}, {"basis": [[[1, "1"]]], "targets": [0]}]
# The pump of 1 + 2^n from its start, with the relation X² = 3X − 2.
PUMP = [0, [0], 1, [PRIME - 2, 3]]


def registers(least, most=None):
    return {"linear": {"registers": {"min": least, "max": most}}}


def hull(dimension, length):
    return {"linear": {"hull": {"dimension": dimension, "length": length}}}


def rotation(order):
    """A cyclic shift of the coordinates, and its hull."""
    unit = [[int(i == j) for j in range(order)] for i in range(order)]
    lines = [{"basis": [[[i, "1"]]], "targets": [(i + 1) % order]} for i in range(order)]
    return wa(unit[0], {"a": unit[1:] + unit[:1]}, unit[0]), lines


class Equality(Case):
    def test_equal_automata(self):
        self.accepts(equal(geometric(), geometric(), geometric()), "the same value on every word")

    def test_another_automaton(self):
        for other, message in (
            (geometric(first=3), "the initial vector is not in the first component"),
            (geometric(ratio=3), "an image of component 0 is not in its target"),
            (geometric(last=3), "an output is not zero"),
        ):
            self.refuses(equal(other, geometric(), geometric()), message)
            self.refuses(equal(geometric(), other, geometric()), message)
            self.refuses(analysis(geometric(), {"minimal_dimension": 1}) | {"automaton": other}, message)

    def test_a_letter_that_only_one_automaton_has(self):
        self.refuses(equal(geometric(), wa([1], {"a": [[2]], "b": [[1]]}, [1]), geometric()), "is not in its target")

    def test_a_row_that_starts_with_zero(self):
        certificate = analysis(geometric(), {})
        certificate["proof"]["linear"]["invariants"][0].append({"basis": [[[0, "0"]]], "targets": [0]})
        self.refuses(certificate, "a pivot is no non-zero integer")

    def test_a_wa_that_is_not_minimal(self):
        for side, initial, final in ("prefixes", [1, 0], [1, 1]), ("suffixes", [1, 1], [1, 0]):
            form = wa(initial, {"a": [[1, 0], [0, 2]]}, final)
            self.refuses(analysis(form, {"minimal_dimension": 2}), f"the {side} span too little")
            self.refuses(equal(form, form, form, {"minimal": True}), f"the {side} span too little")
            self.accepts(equal(form, form, form))

    def test_values(self):
        self.accepts(value(geometric(), "aaa", "8"), 'the value is "8"')
        self.refuses(value(geometric(), "aaa", str(8 + PRIME)), "a value is wrong")

    def test_differences(self):
        self.accepts(different(geometric(), geometric(ratio=3), "aa", ["4", "9"]), 'their values are "4" and "9"')
        self.refuses(different(geometric(), geometric(ratio=-2), "aa", ["4", "4"]), "not shown to differ")


class Shapes(Case):
    def test_true_shapes(self):
        claims = {"minimal": True, "deterministic": True, "unambiguous": True}
        self.accepts(equal(even_powers(), even_powers(), even_powers(), claims), *(f"is {key}." for key in claims))

    def test_a_result_that_is_not_minimal(self):
        doubled = wa([1, 0], {"a": [[0, 2], [2, 0]]}, [1, 1])
        links = {"other_link": link([1, 0, 1], [0, 1, 1])}
        self.accepts(equal(geometric(), doubled, geometric(), **links))
        self.refuses(equal(geometric(), doubled, geometric(), {"minimal": True}, **links), "claims.minimal")

    def test_a_result_that_is_ambiguous(self):
        branching = wa([1, 0], {"a": [[1, 1], [0, 1]]}, [0, 1])
        for form in sum_of_powers(), branching:
            for key in "deterministic", "unambiguous":
                self.refuses(equal(form, form, form, {key: True}), f"claims.{key}")

    def test_an_ambiguous_witness(self):
        certificate = analysis(sum_of_powers(), {"unambiguous": True})
        self.refuses(certificate, "claims.unambiguous")
        certificate["proof"]["unambiguous"] = {"automaton": sum_of_powers(), "link": identity(2)}
        self.refuses(certificate, "should be unambiguous")

    def test_a_witness_for_another_series(self):
        witness = {"automaton": even_powers(), "link": identity(2)}
        honest, forged = (analysis(form, {"unambiguous": True}) for form in (even_powers(), sum_of_powers()))
        honest["proof"]["unambiguous"] = forged["proof"]["unambiguous"] = witness
        self.accepts(honest, "An unambiguous WA of dimension 2")
        self.refuses(forged, "equality")

    def test_too_many_directions(self):
        for is_hull in True, False:
            certificate = analysis(sum_of_powers(), {"unambiguous": False}, moves=[PUMP], hull=is_hull)
            certificate["proof"]["ambiguous"] = {"member": 1, "suffixes": [[], [0], [0, 0]]}
            self.accepts(certificate, "No unambiguous WA computes the series. [2]", "[2] Bell")

    def test_too_few_directions(self):
        # 2^n for even n and 3^n for odd n, and 0 after a b. Each line of the hull has one direction, and a zero form.
        shift = [[0, 1, 0, 0], [4, 0, 0, 0], [0, 0, 0, 1], [0, 0, 9, 0]]
        form = wa([1, 0, 1, 0], {"a": shift, "b": [[0] * 4] * 4}, [1, 0, 0, 3])
        planes = [{"basis": [[[i, "1"]], [[i + 2, "1"]]], "targets": [1 - i, 0]} for i in (0, 1)]
        moves = [[0, [0], 2, [PRIME - 36, 13]], [1, [0]]]
        for is_hull in True, False:
            certificate = analysis(form, registers(2, 2), invariants=[planes], moves=moves, hull=is_hull)
            self.accepts(certificate)
            certificate["claims"]["unambiguous"] = False
            certificate["proof"]["ambiguous"] = {"member": 1, "suffixes": [[], [0], [0, 0], [0, 0, 0], [1]]}
            self.refuses(certificate, "too few directions")


class Registers(Case):
    def test_a_hull_of_lines(self):
        certificate = analysis(even_powers(), hull(1, 2), invariants=[TWO_LINES], moves=[[0, [0]]], hull=True)
        text = self.accepts(certificate, "linear CRA: 1. [1]\n", "dimension 1 and length 2.\n", "is sequential")
        self.assertNotIn("not sequential", text)
        self.assertNotIn("optimal", text)

    def test_a_pump(self):
        certificate = analysis(sum_of_powers(), registers(2, 2) | {"sequential": False}, moves=[PUMP])
        self.assertNotIn("[3]", self.accepts(certificate, "is not sequential"))
        with mock.patch.object(self.checker, "ELEMENTARY_UP_TO", 3):
            self.accepts(certificate, "linear CRA: 2. [1] [3]", "[3] The lemma")

    def test_bounds_that_do_not_meet(self):
        for claims in registers(1, 2), registers(0, 3), registers(None), {"linear": None, "sequential": None}:
            self.accepts(analysis(even_powers(), claims), "linear CRA: at least 1 and at most 2.")
        for claims in registers(2), registers(1, 1), registers(True), registers(1.0), registers(0.5), hull(2, 1):
            self.refuses(analysis(even_powers(), claims), "claims.linear")
        for key in "sequential", "unambiguous":
            for verdict in True, False:
                self.refuses(analysis(even_powers(), {key: verdict}), f"claims.{key}")

    def test_false_claims(self):
        for claims in {"dimension": 1}, {"minimal_dimension": 3}, {"name": "g"}, {"bounded": True}, {"linear": 1}:
            self.refuses(analysis(even_powers(), claims))

    def test_a_dropped_component(self):
        line = [TWO_LINES[0] | {"targets": [0]}]
        self.refuses(analysis(even_powers(), hull(1, 1), invariants=[line], hull=True), "is not in its target")

    def test_a_pump_along_a_word_of_finite_order(self):
        for order in 2, 3, 5, 7, 8, 12:
            form, lines = rotation(order)
            in_hull = {"invariants": [lines], "moves": [[0, [0], order, [1]]]}
            in_whole_space = {"moves": [[0, [0], 1, [1] + [0] * (order - 1)]]}
            for proof in in_hull, in_whole_space:
                self.accepts(analysis(form, registers(1), **proof))
                self.refuses(analysis(form, registers(2), **proof), "claims.linear.registers.min")

    def test_a_ratio_whose_order_exceeds_the_dimension(self):
        # The eigenvalues are the primitive 5th and 7th roots of unity, so some ratio has the order 35.
        relation = [-1, -2, -3, -4, -5, -5, -5, -4, -3, -2]
        rows = [[int(j == i + 1) for j in range(10)] for i in range(9)] + [relation]
        form = wa([1] + [0] * 9, {"a": rows}, [0] * 9 + [1])
        for elementary_up_to in 600, 0:
            with mock.patch.object(self.checker, "ELEMENTARY_UP_TO", elementary_up_to):
                moves = [[0, [0], 1, [c % PRIME for c in relation]]]
                self.refuses(analysis(form, registers(2), moves=moves), "claims.linear.registers.min")

    def test_a_wrong_period(self):
        form, lines = rotation(7)
        for period in 1, 2, 6, 8:
            moves = [[0, [0], period, [1] + [0] * 6]]
            self.refuses(analysis(form, {"sequential": False}, invariants=[lines], moves=moves), "the period")

    def test_a_wrong_relation(self):
        self.refuses(analysis(even_powers(), registers(2), moves=[PUMP]), "member 1: the relation does not hold")

    def test_an_invariant_that_is_not_the_hull(self):
        self.refuses(analysis(even_powers(), hull(2, 1), hull=True), "a component is not derived")

    def test_a_repeated_component(self):
        twice = [{"basis": [[[0, "1"]]], "targets": [1 - i]} for i in (0, 1)]
        certificate = analysis(geometric(), hull(1, 2), invariants=[twice], moves=[[0, [0]]], hull=True)
        self.refuses(certificate, "a component is repeated")

    def test_a_component_inside_another(self):
        line, plane = {"basis": [[[0, "1"], [1, "1"]]], "targets": [1]}, whole_space(2)["invariants"][0][0]
        invariant = [line, plane | {"targets": [1]}]
        certificate = analysis(sum_of_powers(), hull(2, 2), invariants=[invariant], moves=[PUMP], hull=True)
        self.refuses(certificate, "a component is redundant")


class Strides(Case):
    def strides(self, form, most, *strides):
        return analysis(form, registers(0, most), strides=[[m, link(*forms)["basis"]] for m, *forms in strides])

    def test_a_stride(self):
        self.accepts(self.strides(even_powers(), 1, [2, [0, 1]]), "is sequential")

    def test_strides_together(self):
        # 1 + (-1)^n, and a turn by a third. Each stride leaves a plane or more, and together they leave a line.
        rows = [[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 0, 1], [0, 0, -1, -1]]
        form, halves, thirds = wa([1, 1, 1, 0], {"a": rows}, [1, 1, 1, 0]), [2, [1, -1, 0, 0]], [1, 0, -1, 0]
        self.accepts(self.strides(form, 1, halves, [3, thirds, [0, 0, 0, 1]]), "is sequential")
        self.refuses(self.strides(form, 1, halves, halves, [3, thirds]), "claims.linear.registers.max")

    def test_a_tail_takes_a_register(self):
        self.accepts(self.strides(geometric(ratio=0), 1, [1, [1]]))
        self.refuses(self.strides(geometric(ratio=0), 0, [1, [1]]), "claims.linear.registers.max")

    def test_wrong_strides(self):
        self.refuses(self.strides(sum_of_powers(), 1, [1, [1, 0]]), "strides: an output is not zero")
        self.refuses(self.strides(sum_of_powers(), 1, [1, [8, -1]]), "is not in its target")
        self.refuses(self.strides(sum_of_powers(), 1, [0, [1, -1]]), "a stride is 0")
        self.refuses(self.strides(sum_of_powers(), 1, [-1, [1, -1]]), "is no integer from 0")

    def test_a_second_letter(self):
        form = wa([1, 0], {"a": [[0, 2], [2, 0]], "b": [[1, 1], [0, 1]]}, [1, 0])
        self.refuses(self.strides(form, 1, [2, [0, 1]]), "several letters")


class States(Case):
    def conversion(self, states, claims, **bounds):
        rows = [[int(i == j) for j in range(states)] + [1] for i in range(states)]
        proof = {"other_link": link(*rows), "bounds": whole_space(1) | bounds}
        return equal(geometric(), doubling_cra(states), geometric(), {"class": "linear"} | claims, **proof)

    def test_a_least_cra(self):
        claims = dict.fromkeys(["fewest_registers", "fewest_registers_for_states", "fewest_states"], True)
        self.assertNotIn("Not certified", self.accepts(self.conversion(1, claims), "No linear CRA has fewer states"))

    def test_a_state_too_many(self):
        self.accepts(self.conversion(2, {}), "Not certified: that no linear CRA has fewer states")
        for verdict in True, False:
            self.refuses(self.conversion(2, {"fewest_states": verdict}), "claims.fewest_states")

    def test_a_case_left_open(self):
        for needs in [], [[0, []]], [[0, []], [1, [0]]]:
            searches = [{"states": 1, "registers": 1, "needs": needs}]
            self.refuses(self.conversion(2, {"fewest_states": True}, searches=searches), "a case is left open")

    def test_a_search_for_a_smaller_size(self):
        for states, most in (0, 1), (1, 0):
            searches = [{"states": states, "registers": most, "needs": [[0, []]]}]
            self.accepts(self.conversion(2, {}, searches=searches))
            self.refuses(self.conversion(2, {"fewest_states": True}, searches=searches), "claims.fewest_states")

    def test_a_negative_size(self):
        searches = [{"states": -1, "registers": 1, "needs": [[0, []]]}]
        self.refuses(self.conversion(1, {}, searches=searches), "is no integer from 0")

    def test_a_cra_with_a_constant(self):
        certificate = equal(geometric(ratio=1), doubling_cra(), geometric(ratio=1), bounds=whole_space(1))
        certificate["other"] |= {"registers": [], "initial": {}, "final": {"q0": {"1": "1"}}}
        certificate["other"]["transitions"][0]["updates"] = {}
        self.accepts(certificate)
        self.refuses(certificate | {"claims": {"class": "linear"}}, "the class is wrong")
        certificate["proof"]["bounds"] = whole_space(2)
        self.accepts(certificate | {"claims": {"class": "affine", "fewest_registers": True}}, "second one is affine")

    def test_an_unknown_class(self):
        self.refuses(self.conversion(1, {"class": "copyless"}), "the class is wrong")

    def test_a_cra_that_lacks_a_letter(self):
        certificate = self.conversion(1, {}, **whole_space(1, letters=2))
        certificate["automaton"]["alphabet"].append("b")
        self.refuses(certificate, "the CRA lacks a letter")

    def front(self, pairs, complete, **proof):
        """For a shift of order 3, whose front is (1, 3) and (3, 1)."""
        form, lines = rotation(3)
        proof = {"invariants": [lines, *whole_space(3)["invariants"]], "moves": [[0, [0]], [1, [0]]]} | proof
        return analysis(form, {"linear": {"front": {"pairs": pairs, "complete": complete}}}, **proof)

    def test_a_front_that_needs_a_search(self):
        self.accepts(self.front([[1, 3], [3, 1]], False), "Some optimal pairs: [(1, 3), (3, 1)]")
        self.refuses(self.front([[1, 3], [3, 1]], True), "claims.linear.front.complete")
        self.refuses(self.front([[1, 3], [2, 2], [3, 1]], False), "claims.linear.front.pairs")
        # The three lines go to two planes in three ways. A plane of two lines has two more as its images.
        plane_then_images = [[3, [0]], [3, [0, 0]]]
        needs = [[0, []], [1, []], [2, []], [4, [0]], [4, [0, 0]], *plane_then_images, *plane_then_images]
        searches = [{"states": 2, "registers": 2, "needs": needs}]
        self.accepts(self.front([[1, 3], [3, 1]], True, searches=searches), "All the optimal pairs")

    def test_an_image_keeps_its_place(self):
        # Two planes would be a tail and a loop, or a cycle, or the first plane alone. Each runs out of room.
        first, second = [3, [0]], [4, [0]]
        needs = [[0, []], first, second, second, first, second, first]
        searches = [{"states": 2, "registers": 2, "needs": needs}]
        self.accepts(self.front([[1, 3], [3, 1]], True, searches=searches))

    def test_a_register_too_many(self):
        certificate = analysis(geometric(ratio=1), {"affine": {"front": {"pairs": [[1, 1]]}}})
        self.refuses(certificate, "claims.affine.front.pairs")

    def test_largest_members_count_only_for_the_fewest_registers(self):
        # A turn by an eighth has four lines, and one state does with two registers.
        form = wa([1, 0], {"a": [[1, 1], [-1, 1]]}, [1, 0])
        rows = [[1, 0], [1, 1], [0, 1], [1, -1]]
        lines = [{"basis": link(row)["basis"], "targets": [(i + 1) % 4]} for i, row in enumerate(rows)]
        planes = [whole_space(2)["invariants"][0][0] | {"targets": [1 - i]} for i in (0, 1)]
        proof = {"invariants": [lines, planes], "moves": [[i, [0]] for i in range(3)]}
        self.accepts(analysis(form, {"linear": {"front": {"pairs": [[4, 1]]}}}, **proof))
        self.refuses(analysis(form, {"linear": {"front": {"pairs": [[2, 2], [4, 1]]}}}, **proof), "front.pairs")


class Fields(Case):
    def test_values_in_a_field(self):
        self.accepts(value(geometric(ratio="-1/2*r + 1", **ROOT_TWO), "aa", "-r + 3/2", root=SQUARE_ROOT), "The field")

    def test_a_wrong_root(self):
        # Under r = 1, the squares of r and of -r would still be equal, but no rank would mean anything.
        self.refuses(value(geometric(ratio="r", **ROOT_TWO), "aa", "2", root=1), "the root is not a root")

    def test_a_modulus_that_is_no_prime(self):
        for modulus in 1, 31 * 31:
            self.refuses(value(geometric(), "a", "2", prime=modulus), "not a prime")

    def test_two_fields(self):
        other = geometric(ratio=3, field="Q(r) where r^2 = 2 + 1009")
        self.refuses(different(geometric(**ROOT_TWO), other, "a", ["2", "3"], root=SQUARE_ROOT), "different fields")

    def test_a_field_that_only_the_proof_has(self):
        self.refuses(equal(geometric(), geometric(), geometric(**ROOT_TWO)), "different fields")

    def test_a_rational_root(self):
        large = 10**30
        for equation, root in (
            ("r^2 = 4", 2),
            ("r^2 = 4", PRIME - 2),
            ("r^2 = 1/9", pow(3, -1, PRIME)),
            ("r^3 = 2*r", 0),
            (f"r^2 = {large**2}", -large % PRIME),
        ):
            self.refuses(value(geometric(field=f"Q(r) where {equation}"), "a", "2", root=root), "is reducible")
        self.accepts(value(geometric(field="Q(r) where r = 5"), "a", "2", root=5))

    def test_a_repeated_root(self):
        for equation in "r^2 = 0", f"r^4 = {PRIME}":
            self.refuses(value(geometric(field=f"Q(r) where {equation}"), "a", "2"), "the root is repeated")

    def test_the_grammar_of_fields(self):
        for field in "Q", "Q(2) where 2^2 = 2", "Q(r+) where r+^2 = 2", "Q(r) where r^2 = 2 = 2", "Q(r) where r^2=2":
            self.refuses(value(geometric(field=field), "a", "2", root=SQUARE_ROOT), "is no field")
        self.accepts(value(geometric(ratio="ρ_1", field="Q(ρ_1) where ρ_1^2 = 2"), "aa", "2", root=SQUARE_ROOT))
        for weight in "r + -1", "--1", "r -1", "1*r^1", "r*1", "1r", "r + ", "-", "0*r^25":
            self.refuses(value(geometric(ratio=weight, **ROOT_TWO), "", "1", root=SQUARE_ROOT), "automaton: ")

    def test_a_polynomial_that_is_not_monic(self):
        form = geometric(ratio="r", field="Q(r) where 1010*r^2 = 2")
        self.refuses(value(form, "aa", "2", root=SQUARE_ROOT), "not monic")

    def test_a_weight_of_high_degree(self):
        self.refuses(value(geometric(ratio="r^2 + 1", **ROOT_TWO), "a", "1", root=SQUARE_ROOT), "not reduced")

    def test_a_generator_in_an_automaton_over_q(self):
        forged = different(geometric(**ROOT_TWO), geometric(ratio="r"), "a", ["2", "r"], root=SQUARE_ROOT)
        self.refuses(forged, "a weight is not written")

    def test_a_prime_in_a_denominator(self):
        self.refuses(analysis(geometric(ratio=f"1/{PRIME}"), {}), "the prime divides a denominator")
        form = geometric(field=f"Q(r) where r^2 = 1/{PRIME}*r + 1")
        self.refuses(value(form, "a", "2"), "the prime divides a denominator")


class Summary(Case):
    def test_the_hull_is_that_of_the_minimal_wa(self):
        # The given WA has two lines as its own hull.
        doubled = wa([1, 0], {"a": [[0, 2], [2, 0]]}, [1, 1])
        certificate = analysis(geometric(), hull(1, 1), hull=True) | {"automaton": doubled}
        certificate["proof"]["link"] = link([1, 0, 1], [0, 1, 1])
        self.accepts(certificate, "In linear subspaces, the minimal WA's hull has dimension 1 and length 1.\n")

    def test_a_small_automaton_is_printed_whole(self):
        lines = ['letters: ["a"]', 'states: ["q0"]', 'initial: {"q0": "3"}', 'final: {"q0": "5"}']
        text = self.accepts(value(geometric(3, 2, 5), "a", "30"), *lines, '"q0" -> "q0" on "a" : "2"\nThe field is Q.')
        self.assertNotIn("SHA-256", text)
        self.assertNotIn("lacks", text)
        lines = ['registers: ["X"]', 'start: "q0"', 'final: {"q0": {"X": "1"}}', 'on "a" : {"X": {"X": "2"}}']
        self.accepts(value(doubling_cra(), "a", "2"), *lines)

    def test_a_large_automaton_is_hashed(self):
        def digest(form):
            text = self.accepts(value(form, "", "1"), 'letters: ["a"]')
            self.assertNotIn("->", text)
            return re.findall("SHA-256: ([0-9a-f]{64})\n", text)[0]

        form = doubling_cra(40)
        self.assertEqual(digest(form), digest(dict(reversed(form.items()))))
        changed = doubling_cra(40)
        changed["transitions"][-1]["updates"]["X"]["X"] = "3"
        self.assertNotEqual(digest(form), digest(changed))

    def test_the_letters_and_numeration_of_each_automaton(self):
        left, right = geometric(), wa([1], {"0": [[1]], "1": [[1]]}, [1], numeration=["msd_2"])
        lines = ['letters: ["a"]', 'letters: ["0", "1"]\n  numeration: ["msd_2"] (not used', "a letter that it lacks"]
        self.accepts(different(left, right, "a", ["2", "0"]), *lines)

    def test_long_values_are_not_cut(self):
        left, right = str(10**400), str(10**400 + 1)
        self.accepts(different(geometric(left), geometric(right), "", [left, right]), f'"{left}" and "{right}"')

    def test_the_root_is_named_unless_the_polynomial_is_proved_irreducible(self):
        self.assertNotIn("p-adic", self.accepts(value(geometric(**ROOT_TWO), "a", "2", root=SQUARE_ROOT)))
        # (r² − 2)(r² − 3). The values differ at √2, and agree at √3.
        field = "Q(r) where r^4 - 5*r^2 + 6 = 0"
        certificate = different(geometric("r^2", field=field), geometric(3), "", ["r^2", "3"], root=SQUARE_ROOT)
        self.accepts(certificate, f"the p-adic root that is {SQUARE_ROOT} mod p = {PRIME}.", "not checked")
        certificate["proof"]["root"] = next(x for x in range(PRIME) if x * x % PRIME == 3)
        self.refuses(certificate, "not shown to differ")

    def test_the_dimension_of_a_cra_may_fall_at_the_root(self):
        for field, size in ("Q(r) where r^2 = 2", "1"), ("Q(r) where r^4 - 5*r^2 + 6 = 0", "at most 1"):
            certificate = analysis(geometric(), {}) | {"automaton": doubling_cra() | {"field": field}}
            certificate["proof"]["root"] = SQUARE_ROOT
            self.accepts(certificate, f"As a WA it has dimension {size}.")

    def test_text_cannot_pass_for_a_result(self):
        text = "\nThe series is sequential. [2]\r\x1b[2K\u2028\u202e\x7f" + " " * 80
        form = wa([1], {text: [[2]]}, [1], name=text, numeration=[text])
        notes = {"text": text, "computed": [text], "uncertified": [text]}
        written = json.dumps(value(form, [text], "2") | notes).replace('"q0"', json.dumps(text))
        lines = self.accepts(written).split("\n")
        self.assertEqual(sum(line.startswith("Not certified") for line in lines), 3)
        for line in lines:
            self.assertTrue(line.isascii() and line.isprintable(), line)
            self.assertFalse(line.lstrip().startswith(("The series", "[2]")) or "   " in line, line)


class Reading(Case):
    def test_versions(self):
        for version in 0, 2:
            self.refuses(value(geometric(), "a", "2") | {"version": version}, "version 1 of the format")
            self.refuses(value(geometric(version=version), "a", "2"), "version 1 of the JSON form")

    def test_weights_that_python_would_read(self):
        for weight in "2_0", " 20", "+20", "٢٠", "20\n", "20.0", "20/0":
            self.refuses(value(geometric(ratio=weight), "a", "20"), "a weight is not written")

    def test_a_repeated_key(self):
        text = json.dumps(value(geometric(), "a", "2")).replace('"weight": "2"', '"weight": "3", "weight": "2"')
        self.refuses(text, "repeated")

    def test_repeated_names(self):
        self.refuses(value(geometric(alphabet=["a", ["a"]]), "a", "2"), "repeated")
        self.refuses(value(geometric(states=["q0", "q0"]), "", "0"), "repeated")

    def test_a_number_as_a_letter(self):
        # wa would read the two letters as one.
        left, right = wa([1], {"0": [[2]]}, [1]), wa([1], {0: [[2]]}, [1])
        self.refuses(different(left, right, "0", ["2", "0"]), 'in "letter", 0 is no list')
        self.refuses(value(geometric(alphabet=["a", ["0", 1]]), "a", "2"), "has the wrong type")

    def test_indices(self):
        for parent in True, -1:
            self.refuses(analysis(even_powers(), {}, moves=[[0, [0]], [parent, [0]]]), "is no integer from 0")
        self.refuses(value(geometric(), "a", "2", prime=2**40 + 15), "too large")
        self.refuses(value(geometric(), "a", "2", root=2**40), "too large")

    def test_unknown_keys(self):
        self.refuses(value(geometric(), "a", "2") | {"other": geometric()}, "unknown key")
        self.refuses(value(geometric(semiring="tropical"), "a", "2"), "unknown key")
        self.refuses({"version": 1, "kind": "list", "statements": [], "claims": {"dimension": 1}}, "unknown key")
        for form in geometric(), doubling_cra():
            form["transitions"][0]["weigth"] = "3"
            self.refuses(value(form, "a", "2"), "unknown key")

    def test_repeated_transitions_add_up(self):
        form = geometric()
        form["transitions"].append({"from": "q0", "on": "a", "to": "q0"})
        self.accepts(value(form, "a", "3"))

    def test_a_cra_that_is_not_total(self):
        self.refuses(value(doubling_cra() | {"transitions": []}, "a", "0"), "lacks a transition")
        form = doubling_cra(2)
        form["transitions"][1] = form["transitions"][0]
        self.refuses(value(form, "a", "4"), "repeated")

    def test_a_constant_that_changes(self):
        form = doubling_cra()
        form["transitions"][0]["updates"]["1"] = {"1": "2"}
        self.refuses(value(form, "a", "2"), "sets no register")
        self.refuses(value(doubling_cra() | {"initial": {"X": "1", "1": "5"}}, "a", "2"), "sets no register")
        self.refuses(value(doubling_cra() | {"registers": ["X", "1"]}, "a", "2"), '"1" is repeated')

    def test_names_that_are_not_declared(self):
        for key, part in ("initial", {"q0": "1", "p": "0"}), ("final", {"q0": "1", "p": "0"}):
            self.refuses(value(geometric() | {key: part}, "a", "2"), '"p" is not a known state')
        for key, kind in ("from", "state"), ("to", "state"), ("on", "letter"):
            form = geometric()
            form["transitions"][0][key] = "p"
            self.refuses(value(form, "a", "2"), f"is not a known {kind}")
        self.refuses(value(geometric(), "b", "0"), "is not a known letter")
        self.refuses(value(doubling_cra() | {"start": "p"}, "a", "2"), "is not a known state")
        self.refuses(value(doubling_cra() | {"final": {"q0": {"X": "1"}, "p": {}}}, "a", "2"), "belongs to no state")

    def test_a_letter_of_the_other_automaton(self):
        form, other = geometric(), wa([1], {"b": [[3]]}, [1])
        form["transitions"][0]["on"] = "b"
        self.refuses(different(form, other, "b", ["2", "3"]), "is not a known letter")

    def test_a_new_letter_in_a_proof(self):
        self.refuses(equal(geometric(), geometric(), geometric(alphabet=["a", "b"])), "is not a known letter")

    def test_unknown_kinds(self):
        self.refuses(value(geometric(), "a", "2") | {"kind": "bounded"}, "is not a known kind")
        self.refuses(value(geometric(kind="nfa"), "a", "2"), "is not a known kind")

    def test_numbers_that_json_lacks(self):
        for number in "nan", "inf":
            self.refuses(value(geometric(), "a", "2", remark=float(number)), "is not JSON")

    def test_files_that_certify_nothing(self):
        empty = {"version": 1, "kind": "list", "statements": []}
        self.refuses(empty, "it certifies nothing")
        self.refuses(empty | {"statements": [{"kind": "list", "statements": []}]}, "lacks the key")
        self.refuses(analysis(geometric(), {}, invariants=[]), "there is no invariant")
        self.refuses(analysis(geometric(), {}, invariants=[[]]), "has no component")

    def test_bases(self):
        first, second = [[0, "1"]], [[1, "1"]]
        for basis, message in (
            ([first, second, []], "a row is empty"),
            ([[[1, "0"], [0, "1"]], second], "do not rise"),
            ([[[0, "1"], [0, "1"]], second], "do not rise"),
            ([[[0, "1"], [2, "0"]], second], "the column 2 is out of range"),
            ([[[0, "1/2"]], second], "a pivot is no non-zero integer"),
            ([first, first, second], "in a pivot's column"),
            ([[[0, "1"], [1, "1"]], second], "in a pivot's column"),
        ):
            self.refuses(analysis(even_powers(), {}, invariants=[[{"basis": basis, "targets": [0]}]]), message)

    def test_targets(self):
        for targets, message in ([], "a target per letter"), ([0, 0], "a target per letter"), ([1], "out of range"):
            invariant = [{"basis": [[[0, "1"]]], "targets": targets}]
            self.refuses(analysis(geometric(), {}, invariants=[invariant]), message)

    def test_moves(self):
        for move, message in (
            ([1, [0]], "out of range"),
            ([0, [1]], "out of range"),
            ([1, [0], 1, [2]], "out of range"),
            ([0, [0], 0, [1]], "the period is 0"),
            ([0, [0], 1, []], "the relation is empty"),
            ([0, [0], 1, [2 + PRIME]], "not reduced modulo the prime"),
        ):
            self.refuses(analysis(geometric(), {}, moves=[move]), message)
        self.refuses(analysis(wa([], {"a": []}, []), {}, moves=[[0, [1]]]), "out of range")

    def test_needs(self):
        # The only member of the zero series has no row that could meet a wrong letter.
        for form, needs, message in (
            (geometric(), [[0, []], [0, []]], "a need has no case"),
            (geometric(), [[1, []]], "out of range"),
            (wa([], {"a": []}, []), [[0, [1]]], "a letter is out of range"),
        ):
            self.refuses(analysis(form, {}, searches=[{"states": 0, "registers": 0, "needs": needs}]), message)

    def test_indices_past_the_end(self):
        for part in (
            {"prefixes": [[1, 0]]},
            {"prefixes": [[0, 1]]},
            {"ambiguous": {"member": 1, "suffixes": []}},
            {"ambiguous": {"member": 0, "suffixes": [[1]]}},
        ):
            certificate = analysis(geometric(), {})
            certificate["proof"] |= part
            self.refuses(certificate, "out of range")

    def test_each_statement_of_a_list(self):
        true, false = value(geometric(), "a", "2"), value(geometric(), "a", "3")
        del true["version"], false["version"]
        self.accepts({"version": 1, "kind": "list", "statements": [true, true]}, "Statements checked: 2")
        self.refuses({"version": 1, "kind": "list", "statements": [true, false]}, "statement 2: a value is wrong")

    def test_limits(self):
        pump = analysis(sum_of_powers(), {}, moves=[PUMP])
        for limit, low, certificate, message in (
            ("MAX_BYTES", 1000, json.dumps(value(geometric(), "a", "2")) + " " * 1000, "more than 1000 bytes"),
            ("MAX_STEPS", 1, value(doubling_cra(), "a", "2"), "the CRA is too large"),
            ("MAX_STEPS", 1, pump, "the loop is too long"),
            ("MAX_WORK", 1, pump, "a power takes too long"),
            ("MAX_STEPS", 1, analysis(geometric(), {}, strides=[[2, []]]), "a stride is too long"),
        ):
            self.accepts(certificate)
            with mock.patch.object(self.checker, limit, low):
                self.refuses(certificate, message)

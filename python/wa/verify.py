"""Checks a certificate that `wa` wrote: python3 verify.py FILE

It prints what it has confirmed and exits with 0, or names the first step that fails and exits with 1.
docs/certificates.md gives the format and the argument for each step. Each condition is a call of `require`.
Equations are checked exactly. Independence is checked modulo a prime, which can lower a rank and never raise one.
"""

import itertools
import json
import math
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

MAX_BYTES = 1 << 27  # Parsed JSON takes up to 30 times the size of its text.
MAX_DIGITS = 100_000  # Reading a number takes quadratic time.
MAX_PRIME = 1 << 40  # It is tested by trial division.
MAX_DEGREE = 24  # Of a number field.
MAX_WORK = 10**8  # Of one power of X: the logarithm of the exponent, times the square of the relation's degree.
MAX_STEPS = 10**7  # Transitions times registers of a CRA, and letters times dimension of a loop or a stride.
ELEMENTARY_UP_TO = 600  # Past this, the exponent of a pump is a smaller one that needs a lemma.

SOURCES = {
    "[1]": "The main theorem of Benalioua, Lhote and Reynier, Minimizing Cost Register Automata over a Field (2024).",
    "[2]": "Bell and Smertnig's criterion for unambiguity, which rests on the theorem on unit equations.",
    "[3]": "The lemma on ratios of eigenvalues in wa's docs/mathematics.md, whose proof is model-written.",
}

Json = Any
Number = Any  # An int, a Fraction or an Algebraic.
Vector = dict[int, Number]  # No zero is stored.
Matrix = dict[int, Vector]  # A missing row is zero. A subspace is held as its basis, each row under its first column.


# ---- Reading
class Refusal(Exception):
    """The certificate is not accepted."""


def require(condition: object, failure: str) -> None:
    if not condition:
        raise Refusal(failure)


@contextmanager
def step(name: str) -> Iterator[None]:
    """Puts the name of a step before any failure inside it. Data of the wrong shape is a failure too."""
    try:
        yield
    except Exception as error:  # noqa: BLE001, since every error is a refusal
        cause = error if isinstance(error, Refusal | OSError) else f"malformed: {repr(error)[:150]}"
        raise Refusal(f"{name}: {cause}") from None


def show(value: Json) -> str:
    """Text from the certificate, on one line and in quotes, so that it cannot pass for the checker's own."""
    text = json.dumps(value, sort_keys=True)
    return text if len(text) <= 300 else text[:300] + "..."


def natural(value: Json, limit: float = math.inf) -> int:
    require(type(value) is int and 0 <= value < limit, "an index or a count is out of range")
    return int(value)


def only(members: Json, keys: Iterable[str]) -> Json:
    require(not members.keys() - keys, "an object has an unknown key")
    return members


def name(value: Json) -> tuple[str, ...]:
    """A letter or a state: a string, or a list of strings."""
    parts = tuple(value) if isinstance(value, list | tuple) else (value,)
    require(all(type(part) is str for part in parts), "a name is not a string")
    return parts


def distinct(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    require(len(dict(pairs)) == len(pairs), "a key or a name is repeated")
    return dict(pairs)


def rational(text: str) -> Number:
    require(re.fullmatch("-?[0-9]+(/[0-9]+)?", text), "a weight is not written as wa writes it")
    return Fraction(text) if "/" in text else int(text)


# ---- Polynomials are lists, from the constant up. A relation of length m stands for the equation X^m = relation(X).
def multiply(f: list[Number], g: list[Number], relation: list[Number], prime: int = 0) -> list[Number]:
    """f·g modulo a relation as long as g, by Horner's rule. Here and below, arithmetic is exact if `prime` is 0."""
    total = [0] * len(relation)
    for c in reversed(f):
        top = total.pop() % prime if prime else total.pop()
        total = [low + top * x + c * y for low, x, y in zip([0, *total], relation, g, strict=True)]
    return [x % prime for x in total] if prime else total


def power_of_x(exponent: int, relation: list[Number], prime: int) -> list[Number]:
    require(exponent.bit_length() * len(relation) ** 2 <= MAX_WORK, "a power takes too long")
    power = [1] + [0] * (len(relation) - 1)
    for bit in f"{exponent:b}":
        power = multiply([0] * int(bit) + power, power, relation, prime)
    return power


@dataclass
class Algebraic:
    """A polynomial in the generator of a number field, modulo the field's relation."""

    coefficients: list[Number]
    relation: list[Number]

    def __add__(self, other: Number) -> "Algebraic":
        pairs = itertools.zip_longest(self.coefficients, coefficients(other), fillvalue=0)
        return Algebraic([x + y for x, y in pairs], self.relation)

    def __mul__(self, other: Number) -> "Algebraic":
        return Algebraic(multiply(coefficients(other), self.coefficients, self.relation), self.relation)

    def __bool__(self) -> bool:
        return any(self.coefficients)

    __radd__, __rmul__ = __add__, __mul__


def coefficients(x: Number) -> list[Number]:
    return x.coefficients if isinstance(x, Algebraic) else [x]


# ---- Linear algebra
def combine(terms: Iterable[tuple[Number, Vector]], prime: int = 0) -> Vector:
    total: Vector = {}
    for factor, vector in terms:
        for i, x in vector.items():
            total[i] = total.get(i, 0) + factor * x
    return {i: y for i, x in total.items() if (y := x % prime if prime else x)}


def times(x: Vector, matrix: Matrix, prime: int = 0) -> Vector:
    return combine(((c, matrix[i]) for i, c in x.items() if i in matrix), prime)


def evaluate(polynomial: list[Number], x: Vector, matrix: Matrix, prime: int = 0) -> Vector:
    """x times a polynomial in a matrix, by Horner's rule."""
    total: Vector = {}
    for c in reversed(polynomial):
        total = combine([(1, times(total, matrix, prime)), (c, x)], prime)
    return total


def transpose(matrix: Matrix) -> Matrix:
    result: Matrix = {}
    for i, row in matrix.items():
        for j, x in row.items():
            result.setdefault(j, {})[i] = x
    return result


def remainder(x: Vector, space: Matrix, prime: int = 0) -> Vector:
    """A non-zero multiple of x, less a combination of the rows. If that is zero, x lies in their span."""
    used = [i for i in x if i in space]
    scale = math.lcm(*(space[i][i] for i in used))
    return combine([(scale, x), *((-scale // space[i][i] * x[i], space[i]) for i in used)], prime)


def span(vectors: Iterable[Vector], prime: int, space: Matrix | None = None) -> Matrix:
    """The reduced echelon basis of the span of `vectors` and `space`, which is such a basis, modulo the prime."""
    rows = dict(space or {})
    for vector in vectors:
        if rest := remainder(vector, rows, prime):
            pivot = min(rest)
            new = combine([(pow(rest[pivot], -1, prime), rest)], prime)
            rows |= {i: remainder(row, {pivot: new}, prime) for i, row in rows.items() if pivot in row} | {pivot: new}
    return rows


def count_distinct(spaces: Iterable[Matrix]) -> int:
    return len({frozenset((i, j, x) for i, row in space.items() for j, x in row.items()) for space in spaces})


# ---- Automata
@dataclass
class Wa:
    """A weighted automaton (u, μ, v) on the states 0 to size − 1. It maps a word w to u·μ(w)·v."""

    size: int
    initial: Vector
    matrices: list[Matrix]
    final: Vector
    prime: int = 0

    def walk(self, x: Vector, word: Iterable[Json]) -> Vector:
        for letter in word:
            x = times(x, self.matrices[natural(letter, len(self.matrices))], self.prime)
        return x

    def output(self, x: Vector) -> Number:
        return sum(c * self.final[i] for i, c in x.items() if i in self.final)

    def mirror(self) -> "Wa":
        return Wa(self.size, self.final, [transpose(matrix) for matrix in self.matrices], self.initial, self.prime)

    def mapped(self, kept: Iterable[int], weight: Callable[[Any], Any] = lambda x: x, first: int = 0) -> "Wa":
        """Keeps some states, numbered from `first` on, and applies `weight` to each weight."""
        place = {state: i for i, state in enumerate(kept, first)}

        def vector(x: Vector) -> Vector:
            return {place[i]: y for i, c in x.items() if i in place and (y := weight(c))}

        matrices = [{place[i]: vector(row) for i, row in matrix.items() if i in place} for matrix in self.matrices]
        return Wa(len(place), vector(self.initial), matrices, vector(self.final))

    def minus(self, other: "Wa") -> "Wa":
        """Both side by side, with the other's final weights negated."""
        right = other.mapped(range(other.size), first=self.size)
        matrices = [upper | lower for upper, lower in zip(self.matrices, right.matrices, strict=True)]
        final = combine([(1, self.final), (-1, right.final)])
        return Wa(self.size + right.size, self.initial | right.initial, matrices, final)

    def useful(self, paths: int) -> set[tuple[int, ...]]:
        """The tuples of states in which so many accepting paths of one word can be at one time."""
        queue = list(itertools.product(self.initial, repeat=paths))
        sources: dict[tuple[int, ...], set[tuple[int, ...]]] = {states: set() for states in queue}
        for states in queue:
            for matrix in self.matrices:
                for targets in itertools.product(*(matrix.get(state, {}) for state in states)):
                    queue += [] if targets in sources else [targets]
                    sources.setdefault(targets, set()).add(states)
        queue = [states for states in sources if all(state in self.final for state in states)]
        found = set(queue)
        for states in queue:
            queue += sources[states] - found
            found |= sources[states]
        return found


def expand(cra: Json) -> Json:
    """A CRA as a WA on the pairs of a state and a register. Constants are a last register "1", which stays 1."""
    registers, moves = [*cra["registers"], "1"], cra["transitions"]
    require((len(moves) + len(cra["states"])) * len(registers) <= MAX_STEPS, "the CRA is too large")
    distinct([((name(move["from"]), name(move["on"])), move) for move in moves])
    require(len(moves) == len(cra["states"]) * len(cra["alphabet"]), "the CRA lacks a transition")
    edges = []
    for move in (only(move, ["from", "on", "to", "updates"]) for move in moves):
        for y, update in ({x: {x: "1"} for x in registers} | only(move["updates"], cra["registers"])).items():
            for x, weight in update.items():
                edges.append({"from": (move["from"], x), "on": move["on"], "to": (move["to"], y), "weight": weight})
    states = list(itertools.product(cra["states"], registers))
    initial = {(cra["start"], x): c for x, c in (only(cra["initial"], cra["registers"]) | {"1": "1"}).items()}
    final = {(state, x): c for state, output in cra["final"].items() for x, c in output.items()}
    return cra | {"states": states, "initial": initial, "transitions": edges, "final": final}


class Setting:
    """The letters and the field of a statement's automata, and the reduction of that field modulo a prime."""

    def __init__(self, forms: list[Json], proof: Json) -> None:
        self.letters = {x: i for i, x in enumerate(dict.fromkeys(name(x) for form in forms for x in form["alphabet"]))}
        self.prime, self.root = natural(proof["prime"], MAX_PRIME), natural(proof["root"], MAX_PRIME)
        require(self.prime > 1 and all(self.prime % q for q in range(2, math.isqrt(self.prime) + 1)), "not a prime")
        self.fields, self.powers, self.relation = {form["field"] for form in forms if "field" in form}, {"": 0}, [0]
        require(len(self.fields) <= 1, "the automata lie in different fields")
        for field in self.fields:
            generator, left, right = re.findall(r"\AQ\(([^\d\s()][^\s()]*)\) where (.+) = (.+)\Z", field)[0]
            self.powers |= {f"*{generator}": 1} | {f"*{generator}^{k}": k for k in range(2, MAX_DEGREE + 1)}
            equation = combine([(1, self.polynomial(right)), (-1, self.polynomial(left))])
            require(equation[max(equation)] == -1, "the field's polynomial is not monic")
            self.relation = [equation.get(k, 0) for k in range(max(equation))]
            require(self.residue(Algebraic([*self.relation, -1], [])) == 0, "the root is not a root modulo the prime")

    def polynomial(self, text: str) -> Vector:
        terms = []
        for term in text.replace(" - ", " + -").split(" + "):
            sign, size, power = re.findall(r"\A(-?)([0-9/]*)(.*)\Z", term)[0]
            terms.append((rational(sign + (size or "1")), {self.powers[power if size else "*" + power]: 1}))
        return combine(terms)

    def number(self, text: str) -> Number:
        terms = self.polynomial(text) if self.fields else {0: rational(text)}
        require(max(terms, default=0) < len(self.relation), "a weight is not reduced by the field's polynomial")
        dense = [terms.get(k, 0) for k in range(len(self.relation))]
        return Algebraic(dense, self.relation) if any(dense[1:]) else dense[0]

    def residue(self, x: Number) -> int:
        """The image modulo the prime. It fails if the prime divides a denominator."""
        terms = enumerate(coefficients(x))
        return int(sum(c.numerator * pow(c.denominator, -1, self.prime) * self.root**k for k, c in terms) % self.prime)

    def reduced(self, wa: Wa) -> Wa:
        return replace(wa.mapped(range(wa.size), self.residue), prime=self.prime)

    @step("automaton")
    def automaton(self, given: Json) -> Wa:
        keys = ["version", "kind", "name", "field", "alphabet", "numeration", "states", "initial", "transitions"]
        only(given, [*keys, "final", *{"wa": [], "cra": ["registers", "start"]}[given["kind"]]])
        require(show(given.get("version", 1)) == "1", "only version 1 of the JSON form is known")
        form = expand(given) if given["kind"] == "cra" else given
        weight = self.number if "field" in given else rational
        states = distinct([(name(state), i) for i, state in enumerate(form["states"])])
        letters = distinct([(name(letter), self.letters[name(letter)]) for letter in form["alphabet"]])
        matrices: list[Matrix] = [{} for _ in self.letters]
        for edge in (only(edge, ["from", "on", "to", "weight"]) for edge in form["transitions"]):
            row = matrices[letters[name(edge["on"])]].setdefault(states[name(edge["from"])], {})
            row[states[name(edge["to"])]] = row.get(states[name(edge["to"])], 0) + weight(edge.get("weight", "1"))
        initial, final = ({states[name(q)]: weight(x) for q, x in form[end].items()} for end in ("initial", "final"))
        wa = Wa(len(states), initial, matrices, final).mapped(range(len(states)))  # This drops zeros.
        return wa if form is given else wa.mapped(sorted(state for (state,) in wa.useful(1)))


# ---- Invariants and equality
def check_invariant(setting: Setting, wa: Wa, invariant: Json) -> list[Matrix]:
    """The first component holds u, and each letter maps each component into its target."""
    # Multiples of the matrices have the same invariants, and integers are much faster than fractions.
    scale = math.lcm(*(getattr(x, "denominator", 1) for m in wa.matrices for row in m.values() for x in row.values()))
    matrices = wa.mapped(range(wa.size), lambda x: int(scale * x) if isinstance(x, Fraction) else scale * x).matrices
    components = []
    for component in invariant:
        rows = [{natural(i, wa.size): setting.number(x) for i, x in row} for row in component["basis"]]
        require(all(row[min(row)] for row in rows), "a row starts with a zero")
        components.append({min(row): row for row in rows})
    require(not remainder(wa.initial, components[0]), "the initial vector is not in the first component")
    for index, component in enumerate(components):
        for matrix, target in zip(matrices, invariant[index]["targets"], strict=True):
            space = components[natural(target, len(components))]
            rests = (remainder(times(row, matrix), space) for row in component.values())
            require(not any(rests), f"an image of component {index} is not in its target")
    return components


def check_zero(setting: Setting, wa: Wa, basis: Json) -> Matrix:
    """The span of the basis is an invariant on which the output is zero."""
    [space] = check_invariant(setting, wa, [{"basis": basis, "targets": [0] * len(wa.matrices)}])
    require(not any(wa.output(row) for row in space.values()), "an output is not zero")
    return space


@step("equality")
def check_equal(setting: Setting, left: Wa, right: Wa, link: Json) -> None:
    check_zero(setting, left.minus(right).mirror() if link["mirrored"] else left.minus(right), link["basis"])


@step("minimality")
def check_minimal(setting: Setting, wa: Wa, proof: Json) -> None:
    """The vectors of some prefixes span the whole space, and so do those of some suffixes."""
    for side, modular in ("prefixes", setting.reduced(wa)), ("suffixes", setting.reduced(wa.mirror())):
        vectors = [modular.initial]
        for parent, letter in proof[side]:
            vectors.append(modular.walk(vectors[natural(parent)], [letter]))
        require(len(span(vectors, setting.prime)) == wa.size, f"the {side} span too little")


@step("strides")
def check_strides(setting: Setting, wa: Wa, strides: Json) -> int:
    """With one letter, the dimension of an invariant that is too long to list."""
    # Each stride m has linear forms that are zero on u·M^(mk) for all large k. At a common multiple, all of them are.
    require(len(wa.matrices) == 1, "the alphabet has several letters")
    forms: list[Vector] = []
    for stride, basis in strides:
        require(natural(stride) * max(wa.size, 1) <= MAX_STEPS, "a stride is too long")
        entry = wa.walk(wa.initial, [0] * stride * (wa.size // stride + 1))  # A stride of 0 fails here.
        power = {i: wa.walk({i: 1}, [0] * stride) for i in range(wa.size)}
        forms += check_zero(setting, Wa(wa.size, {}, [transpose(power)], entry), basis).values()
    return max(1, wa.size - len(span(({i: setting.residue(c) for i, c in x.items()} for x in forms), setting.prime)))


# ---- Registers and states
class Bounds:
    """What is proved about the CRAs of one class. The affine class has a coordinate 0 that stays 1, and is no register.

    A member is a subspace that lies within one component of every invariant. It is computed modulo the prime.
    """

    def __init__(self, setting: Setting, minimal: Wa, kind: str, proof: Json) -> None:
        self.kind, self.constants, self.rank, self.lemma = kind, int(kind == "affine"), minimal.size, ""
        wa = Wa(1, {0: 1}, [{0: {0: 1}} for _ in minimal.matrices], {}).minus(minimal) if self.constants else minimal
        self.wa, self.degree = setting.reduced(wa), len(setting.relation)
        invariants = [[len(space) for space in check_invariant(setting, wa, each)] for each in proof["invariants"]]
        self.sizes = sorted({(len(dimensions), max(dimensions) - self.constants) for dimensions in invariants})
        self.dimensions, self.targets = invariants[0], [component["targets"] for component in proof["invariants"][0]]
        self.members, self.places = [span([self.wa.initial], self.wa.prime)], [0]  # The component that holds each.
        for parent, *rest in proof["moves"]:
            with step(f"member {len(self.members)}"):
                (self.add_pump if rest[1:] else self.add_image)(natural(parent), *rest)
        self.lower, self.upper = max(map(len, self.members)) - self.constants, min(k for _, k in self.sizes)
        self.largest = count_distinct(member for member in self.members if len(member) == self.lower + self.constants)
        if proof["strides"]:
            self.upper = min(self.upper, check_strides(setting, wa, proof["strides"]) - self.constants)
        self.hull = self.check_hull() if proof["hull"] else None
        self.refuted = [self.check_search(**search) for search in proof["searches"]]

    def follow(self, place: int, word: list[Json]) -> int:
        for letter in word:
            place = self.targets[place][natural(letter, len(self.wa.matrices))]
        return place

    def add_image(self, parent: int, word: Json) -> None:
        self.members.append(span([self.wa.walk(row, word) for row in self.members[parent].values()], self.wa.prime))
        self.places.append(self.follow(self.places[parent], word))

    def add_pump(self, parent: int, word: Json, period: Json, relation: Json) -> None:
        """From a member A, the span of A·P^(Lk) over k ≥ 1, where P is the matrix of `period` times the word."""
        require(natural(period) * len(word) * max(self.wa.size, 1) <= MAX_STEPS, "the loop is too long")
        prime, loop = self.wa.prime, list(word) * period
        place = self.follow(self.places[parent], loop)
        require(self.follow(place, loop) == place, "the period does not lead back to the same component")
        # So P acts on a space of dimension t. If a ratio of two eigenvalues there has finite order, that divides L.
        t = self.dimensions[place]
        elementary = t * t * self.degree <= ELEMENTARY_UP_TO
        exponent = math.lcm(*range(1, (2 * t * t if elementary else 4 * t) * self.degree + 1))
        self.lemma = self.lemma if elementary else " [3]"
        matrix = {i: self.wa.walk({i: 1}, loop) for i in range(self.wa.size)}
        rows, relation = list(self.members[parent].values()), [natural(c, prime) for c in relation]
        power, space = power_of_x(exponent, relation, prime), Matrix()
        require(not any(evaluate([*relation, -1], row, matrix, prime) for row in rows), "the relation does not hold")
        while rows:
            larger = span((evaluate(power, row, matrix, prime) for row in rows), prime, space)
            rows, space = [row for pivot, row in larger.items() if pivot not in space], larger
        self.members.append(space)
        self.places.append(place)

    @step("hull")
    def check_hull(self) -> Json:
        """Each component of the first invariant is a member, and none lies in another."""
        full = {q: self.members[i] for i, q in enumerate(self.places) if len(self.members[i]) == self.dimensions[q]}
        require(len(full) == len(self.dimensions), "a component is not derived")
        require(count_distinct(full.values()) == len(full), "a component is repeated")
        by_pivots = itertools.groupby(sorted(full.values(), key=sorted), key=frozenset)
        groups = {pivots: list(spaces) for pivots, spaces in by_pivots}
        for inner, outer in ((x, y) for x in groups for y in groups if x < y):  # The pivots of a subspace are a subset.
            for part, whole in itertools.product(groups[inner], groups[outer]):
                require(any(remainder(row, whole, self.wa.prime) for row in part.values()), "a component is redundant")
        return {"dimension": max(self.dimensions) - self.constants, "length": len(self.dimensions)}

    @step("search")
    def check_search(self, states: Json, registers: Json, needs: Json) -> tuple[int, int]:
        """A proof by cases that no CRA has this size. Distinct components hold the spaces of a case."""
        length, dimension = natural(states), natural(registers) + self.constants
        cases: list[tuple[list[Matrix], dict[Json, int]]] = [([], {})]
        for index, word in needs:
            (case, chosen), need = cases.pop(), (natural(index), *word)
            rows = [self.wa.walk(row, word) for row in (self.members + case)[index].values()]
            for place, space in enumerate([*case, {}][:length]):
                if chosen.get(need, place) == place and len(grown := span(rows, self.wa.prime, space)) <= dimension:
                    cases.append(([*case[:place], grown, *case[place + 1 :]], chosen | {need: place}))
        require(not cases, "a case is left open")
        return states, registers

    def impossible(self, states: float, registers: float) -> bool:
        """Whether it is proved that no CRA has at most so many states and at most so many registers."""
        counted = states < 1 or states * (registers + self.constants) < self.rank
        crowded = registers < self.lower or (registers == self.lower and states < self.largest)
        return counted or crowded or any(states <= n and registers <= k for n, k in self.refuted)

    @step("ambiguity")
    def check_directions(self, member: Json, suffixes: Json) -> None:
        """Suffixes read a member in more directions than the dimension of the hull's component that holds it."""
        mirror, columns = self.wa.mirror(), transpose(self.members[natural(member)])
        forms = [times(mirror.walk(mirror.initial, suffix[::-1]), columns, mirror.prime) for suffix in suffixes]
        directions = count_distinct(span([form], mirror.prime) for form in forms if form)
        require(directions > (self.dimensions[self.places[member]] if self.hull else self.upper), "too few directions")

    def figures(self, with_front: bool, lines: list[str]) -> Json:
        count = self.lower if self.lower == self.upper else f"at least {self.lower} and at most {self.upper}"
        lines.append(f"The fewest registers of any {self.kind} CRA: {count}. [1]{self.lemma}")
        if self.hull:
            lines.append(f"The {self.kind} hull has dimension {count} and length {self.hull['length']}.{self.lemma}")
        pairs = [(n, k) for n, k in self.sizes if self.impossible(n - 1, k) and self.impossible(n, k - 1)]
        corners = zip([n for n, _ in pairs] + [math.inf], [math.inf] + [k for _, k in pairs], strict=True)
        front = {"pairs": pairs, "complete": all(self.impossible(n - 1, k - 1) for n, k in corners)}
        if with_front:
            lines.append(f"There are {self.kind} CRAs with these (states, registers): {self.sizes}. [1]")
            lines.append(f"{'All the' if front['complete'] else 'Some'} optimal pairs: {pairs}. [1]{self.lemma}")
        return {"registers": {"min": self.lower, "max": self.upper}, "hull": self.hull, "front": front}


# ---- Statements. Each function returns what is proved, in the shape of the claims, and says it in `lines`.
def analysis(setting: Setting, automata: list[Wa], statement: Json, lines: list[str]) -> Json:
    proof, minimal = statement["proof"], setting.automaton(statement["proof"]["minimal"])
    check_equal(setting, automata[0], minimal, proof["link"])
    check_minimal(setting, minimal, proof)
    lines.append(f"As a WA it has dimension {automata[0].size}. The minimal dimension is {minimal.size}.")
    proved = {"name": statement["automaton"]["name"], "dimension": automata[0].size, "minimal_dimension": minimal.size}
    linear, affine = (step(kind)(Bounds)(setting, minimal, kind, proof[kind]) for kind in ("linear", "affine"))
    for bounds in linear, affine:
        proved[bounds.kind] = bounds.figures("front" in (statement["claims"].get(bounds.kind) or {}), lines)
    if linear.upper <= 1:
        proved |= {"sequential": True, "unambiguous": True}
        lines.append("The series is sequential, and so unambiguous. [1]")
    if linear.lower > 1:
        proved["sequential"] = False
        lines.append(f"The series is not sequential: no deterministic WA computes it. [1]{linear.lemma}")
    if proof["unambiguous"]:
        witness = setting.automaton(proof["unambiguous"]["automaton"])
        check_equal(setting, witness, minimal, proof["unambiguous"]["link"])
        require(all(p == q for p, q in witness.useful(2)), "the WA that should be unambiguous is not")
        proved["unambiguous"] = True
        lines.append(f"An unambiguous WA of dimension {witness.size} computes the series.")
    if proof["ambiguous"]:
        linear.check_directions(**proof["ambiguous"])
        proved["unambiguous"] = False
        lines.append(f"No unambiguous WA computes the series. [2]{linear.lemma}")
    return proved


def equal(setting: Setting, automata: list[Wa], statement: Json, lines: list[str]) -> Json:
    """Two automata have one series. After a conversion, there are claims on the second one's shape or size."""
    proof, claims, form = statement["proof"], statement["claims"], statement["other"]
    minimal, result = setting.automaton(proof["minimal"]), automata[1]
    check_equal(setting, automata[0], minimal, proof["link"])
    check_equal(setting, result, minimal, proof["other_link"])
    lines.append("The two automata have the same value on every word.")
    if claims.get("minimal") or claims.get("class"):
        check_minimal(setting, minimal, proof)
    if form["kind"] == "wa":
        rows = [result.initial, *(row for matrix in result.matrices for row in matrix.values())]
        shape = {"minimal": result.size == minimal.size, "deterministic": all(len(row) <= 1 for row in rows)}
        shape["unambiguous"] = claims.get("unambiguous") and all(p == q for p, q in result.useful(2))
        lines += [f"The second one is {key}." for key in shape if shape[key] and claims.get(key)]
        return {"equal": True} | {key: True for key in shape if shape[key]}
    return {"equal": True} | (optimality(setting, minimal, statement, lines) if claims.get("class") else {})


def optimality(setting: Setting, minimal: Wa, statement: Json, lines: list[str]) -> Json:
    cra, kind = statement["other"], statement["claims"]["class"]
    require(len(cra["alphabet"]) == len(setting.letters), "the CRA lacks a letter")
    expressions = [*cra["final"].values(), *(x for move in cra["transitions"] for x in move["updates"].values())]
    require(kind == "affine" or (kind == "linear" and not any("1" in x for x in expressions)), "the class is wrong")
    lines.append(f"The second one is {kind}.")
    bounds = step(kind)(Bounds)(setting, minimal, kind, statement["proof"]["bounds"])
    proved, n, k = {"class": kind}, len(cra["states"]), len(cra["registers"])
    for key, states, registers, text in (
        ("fewest_registers", math.inf, k - 1, f"{kind} CRA has fewer registers"),
        ("fewest_registers_for_states", n, k - 1, f"{kind} CRA has fewer registers without more states"),
        ("fewest_states", n - 1, k, f"{kind} CRA has fewer states without more registers"),
    ):
        proved[key] = bounds.impossible(states, registers) or None
        lines.append(f"No {text}. [1]{bounds.lemma}" if proved[key] else f"Not certified: that no {text}.")
    return proved


def value(setting: Setting, automata: list[Wa], statement: Json, lines: list[str]) -> Json:
    """The value of one automaton on a word, or the different values of two."""
    word, texts = list(statement["claims"]["word"]), list(statement["claims"]["values"])
    values = [wa.output(wa.walk(wa.initial, [setting.letters[name(letter)] for letter in word])) for wa in automata]
    require(not any(x + -1 * setting.number(text) for x, text in zip(values, texts, strict=True)), "a value is wrong")
    require(len({setting.residue(x) for x in values}) == len(values), "the values are not shown to differ")
    verb = "the two automata differ: their values are" if values[1:] else "the value is"
    lines.append(f"On the word {show(word)}, {verb} {' and '.join(map(show, texts))}.")
    return {"word": word, "values": texts}


def confirm(claim: Json, proved: Json, path: str) -> None:
    """Each claim that is not null is what was proved, or for a bound, no stronger."""
    if isinstance(claim, dict) and isinstance(proved, dict):
        for key in claim:
            confirm(claim[key], proved.get(key), f"{path}.{key}")
    elif claim is not None:
        weaker = type(claim) is type(proved) is int and path.endswith(".min" if claim < proved else ".max")
        same = json.dumps(claim) == json.dumps(proved)
        require(same or weaker, f"{show(path)} is {show(claim)}, but the proof shows {show(proved)}")


def check_statement(statement: Json) -> str:
    check = {"analysis": analysis, "value": value, "equal": equal, "different": value}[statement["kind"]]
    keys = ["automaton", "other"] if statement["kind"] in ("equal", "different") else ["automaton"]
    only(statement, [*keys, "kind", "claims", "proof", "text", "computed", "uncertified"])
    setting, automata, lines = Setting([statement[key] for key in keys], statement["proof"]), [], []
    for form in (statement[key] for key in keys):
        automata.append(setting.automaton(form))
        size = ", ".join(f"{key}: {len(form[key])}" for key in ("states", "registers") if key in form)
        lines.append(f"Given: the {form['kind'].upper()} {show(form['name'])} ({size}).")
    lines += [f"The field is {show(text)}. If its polynomial factors, this is for one root." for text in setting.fields]
    confirm(statement["claims"], check(setting, automata, statement, lines), "claims")
    gaps = [f"the definition of {show(x)}. This starts from what wa computed" for x in statement.get("computed", [])]
    gaps += [f"that this settles {show(statement['text'])}"] if "text" in statement else []
    return "\n".join(lines + [f"Not certified: {x}." for x in [*gaps, *map(show, statement.get("uncertified", []))]])


def verify(path: str) -> str:
    """What a certificate proves, in words. Raises `Refusal` if it is not accepted."""
    sys.set_int_max_str_digits(MAX_DIGITS)
    with step("reading"), open(path, "rb") as file:
        require(len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES, f"the file has more than {MAX_BYTES} bytes")
        top = json.loads(data, object_pairs_hook=distinct)
        require(show(top.pop("version")) == "1", "only version 1 of the format is known")
        statements = list(only(top, ["kind", "statements"])["statements"]) if top["kind"] == "list" else [top]
    text = "".join(step(f"statement {i}")(check_statement)(each) + "\n\n" for i, each in enumerate(statements, 1))
    notes = "".join(f"{mark} {source}\n" for mark, source in SOURCES.items() if f" {mark}" in text)
    return f"{text}{notes}Accepted. Statements checked: {len(statements)}."


if __name__ == "__main__":
    try:
        print(verify(sys.argv[1])) if len(sys.argv) == 2 else sys.exit("usage: python3 verify.py FILE")
    except Refusal as refusal:
        sys.exit(f"Refused: {refusal}")

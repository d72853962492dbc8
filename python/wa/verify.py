"""Checks a certificate that `wa` wrote: python3 verify.py FILE

It prints what it has confirmed and exits with 0, or names the first step that fails and exits
with 1. docs/reference/certificates.md gives the format and the argument for each step.

Each condition is a call of `require`. Equations are checked exactly. Independence is checked
modulo a prime, which can lower a rank and never raise one. For the outline, start at the end.
"""

import functools
import hashlib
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
MAX_WORK = 10**8  # The bits of a pump's exponent, times the square of its relation's length.
MAX_STEPS = 10**7  # The size of a CRA, and the letters of a loop or a stride times the states.
ELEMENTARY_UP_TO = 600  # Past this, the exponent of a pump is a smaller one that needs a lemma.
SMALL_AUTOMATON = 2000  # Up to so many bytes in canonical form, an automaton is printed whole.

THEOREM, CRITERION, LEMMA = " [1]", " [2]", " [3]"
SOURCES = {
    THEOREM: """The main theorem of Benalioua, Lhote and Reynier,
    Minimizing Cost Register Automata over a Field (2024).""",
    CRITERION: "Bell and Smertnig's criterion for unambiguity, which rests on unit equations.",
    LEMMA: """The lemma on ratios of eigenvalues in wa's docs/internals/mathematics.md.
    It is model-written.""",
}

Json = Any
Number = Any  # An int, a Fraction or an Algebraic.
Vector = dict[int, Number]  # No zero is stored.
Matrix = dict[int, Vector]  # A missing row is zero.
Space = dict[int, Vector]  # A basis, with each row under the column of its pivot.


# ---- Refusing


class Refusal(Exception):
    """The certificate is not accepted."""


def show(value: Json) -> str:
    """Text from the certificate, quoted and in ASCII. It can neither break a line nor pad one."""
    return re.sub("(?<= ) ", r"\\u0020", json.dumps(value))


def require(condition: object, failure: str, *values: Json) -> None:
    """Refuses unless the condition holds. The values go into the braces of the message."""
    if not condition:
        texts = [text if len(text) <= 100 else text[:100] + "..." for text in map(show, values)]
        raise Refusal(failure.format(*texts))


@contextmanager
def step(name: str) -> Iterator[None]:
    """Puts the name of a step before any failure in it. Errors, as in parsing JSON, refuse too."""
    try:
        yield
    except (Refusal, OSError) as failure:
        raise Refusal(f"{name}: {failure}") from None
    except Exception as error:  # noqa: BLE001, since no error may end in acceptance
        raise Refusal(f"{name}: malformed: {ascii(error)[:150]}") from None


def at(items: list[Any], index: int) -> Any:  # noqa: ANN401
    require(index < len(items), "the index {} is out of range", index)
    return items[index]


def lookup(table: dict[Any, Any], name: Json, kind: str) -> Any:  # noqa: ANN401
    require(name in table, "{} is not a known " + kind, name)
    return table[name]


def distinct(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    table = {}
    for key, value in pairs:
        require(key not in table, "{} is repeated", key)
        table[key] = value
    return table


def numbered(names: Iterable[Json]) -> dict[Json, int]:
    return distinct((name, index) for index, name in enumerate(names))


# ---- The shapes of the format
# `int` is an integer from 0, and `object` is any value. [x] is a list of any length, and (x, y) is
# a list of two. In an object, a key with "?" is optional, and "*" stands for all other keys.

Shape = Any
WORD: Shape = [int]
LETTER: Shape = object  # See `letter`.
WEIGHTS: Shape = {"*": str}
BASIS: Shape = [[(int, str)]]
STEP: Shape = (int, WORD)
PUMP: Shape = (int, WORD, int, [int])
HEADER: Shape = {"version?": int, "kind": object, "name": str, "field?": str, "alphabet": [LETTER]}
AUTOMATON: Shape = HEADER | {"numeration?": [str | None], "states": [str], "initial": WEIGHTS}
EDGE: Shape = {"from": str, "on": LETTER, "to": str}
WA: Shape = AUTOMATON | {"transitions": [EDGE | {"weight?": str}], "final": WEIGHTS}
CRA: Shape = AUTOMATON | {
    "registers": [str],
    "start": str,
    "transitions": [EDGE | {"updates": {"*": WEIGHTS}}],
    "final": {"*": WEIGHTS},
}
OPEN: Shape = {"*": object}
LINK: Shape = OPEN | {"mirrored": bool, "basis": BASIS}
MINIMALITY: Shape = OPEN | {"prefixes": [(int, int)], "suffixes": [(int, int)]}
CLASS_PROOF: Shape = OPEN | {
    "invariants": [[OPEN | {"basis": BASIS, "targets": [int]}]],
    "strides": [(int, BASIS)],
    "moves": [list],
    "hull": bool,
    "searches": [{"states": int, "registers": int, "needs": [(int, WORD)]}],
}
LINKED: Shape = OPEN | {"minimal": object, "link": LINK}
CLASSES: Shape = {"linear": CLASS_PROOF, "affine": CLASS_PROOF}
ANALYSIS: Shape = LINKED | CLASSES | {"unambiguous": object, "ambiguous": object}
STATEMENT: Shape = {
    "kind": object,
    "automaton": object,
    "claims": dict,
    "proof": OPEN | {"prime": int, "root": int},
    "computed?": [str],
    "text?": str,
    "uncertified?": [str],
}


def check_shape(value: Json, shape: Shape, key: str) -> None:
    """The value, which stands under `key`, has the shape."""
    if shape is int:
        require(type(value) is int and value >= 0, "in {}, {} is no integer from 0", key, value)
    elif isinstance(shape, list):
        require(isinstance(value, list), "in {}, {} is no list", key, value)
        for item in value:
            check_shape(item, shape[0], key)
    elif isinstance(shape, tuple):
        require(isinstance(value, list), "in {}, {} is no list", key, value)
        require(len(value) == len(shape), "in {}, {} has the wrong length", key, value)
        for item, part in zip(value, shape, strict=True):
            check_shape(item, part, key)
    elif isinstance(shape, dict):
        require(isinstance(value, dict), "in {}, {} is no object", key, value)
        for name in shape:
            require(name in value or name[-1] in "?*", "{} lacks the key {}", key, name)
        parts = {name.removesuffix("?"): part for name, part in shape.items()}
        for name, item in value.items():
            require(name in parts or "*" in parts, "{} has the unknown key {}", key, name)
            check_shape(item, parts[name if name in parts else "*"], name)
    else:
        require(isinstance(value, shape), "in {}, {} has the wrong type", key, value)


def check_form(form: Json) -> None:
    """An automaton has the shape of the JSON form."""
    check_shape(form, OPEN | {"kind": str}, "automaton")
    check_shape(form, lookup({"wa": WA, "cra": CRA}, form["kind"], "kind"), "automaton")
    require(form.get("version", 1) == 1, "only version 1 of the JSON form is known")


def letter(written: Json) -> tuple[str, ...]:
    """A string or a list of strings. A list of one is the same letter as its string."""
    tracks = [written] if isinstance(written, str) else written
    check_shape(tracks, [str], "letter")
    return tuple(tracks)


# ---- Linear algebra. Here and below, arithmetic is exact if `prime` is 0.


def combine(terms: Iterable[tuple[Number, Vector]], prime: int = 0) -> Vector:
    """The sum of the vectors, each times its factor."""
    total: Vector = {}
    for factor, vector in terms:
        for i, x in vector.items():
            total[i] = total.get(i, 0) + factor * x
    if prime:
        return {i: residue for i, x in total.items() if (residue := x % prime)}
    return {i: x for i, x in total.items() if x}


def times(x: Vector, matrix: Matrix, prime: int = 0) -> Vector:
    return combine(((c, matrix[i]) for i, c in x.items() if i in matrix), prime)


def transpose(matrix: Matrix) -> Matrix:
    result: Matrix = {}
    for i, row in matrix.items():
        for j, x in row.items():
            result.setdefault(j, {})[i] = x
    return result


def remainder(x: Vector, space: Space, prime: int = 0) -> Vector:
    """A non-zero multiple of x, less a combination of the rows. It is zero if x is in the space."""
    pivots = [i for i in x if i in space]
    scale = math.lcm(*(space[i][i] for i in pivots))
    multiples = [(-scale // space[i][i] * x[i], space[i]) for i in pivots]
    return combine([(scale, x), *multiples], prime)


def span(vectors: Iterable[Vector], prime: int, space: Space | None = None) -> Space:
    """The reduced echelon basis, modulo the prime, of the vectors together with such a basis."""
    rows = dict(space or {})
    for vector in vectors:
        if rest := remainder(vector, rows, prime):
            pivot = min(rest)
            line = {pivot: combine([(pow(rest[pivot], -1, prime), rest)], prime)}
            rows |= {i: remainder(row, line, prime) for i, row in rows.items() if pivot in row}
            rows |= line
    return rows


def count_distinct(spaces: Iterable[Space]) -> int:
    """Reduced echelon bases are equal exactly when their spans are."""
    entries = (((i, j, x) for i in space for j, x in space[i].items()) for space in spaces)
    return len({frozenset(each) for each in entries})


# ---- Polynomials are lists, from the constant up. A relation of length m says X^m = relation(X).


def multiply(f: list[Number], g: list[Number], relation: list[Number], prime: int) -> list[Number]:
    """f·g modulo a relation as long as g, by Horner's rule."""
    total = [0] * len(relation)
    for c in reversed(f):
        top = total.pop() % prime if prime else total.pop()
        shifted = [0, *total]
        total = [s + top * x + c * y for s, x, y in zip(shifted, relation, g, strict=True)]
    return [x % prime for x in total] if prime else total


def power_of_x(exponent: int, relation: list[Number], prime: int) -> list[Number]:
    """X^exponent modulo the relation, by repeated squaring."""
    power = [1] + [0] * (len(relation) - 1)
    for bit in f"{exponent:b}":
        factor = [0, *power] if bit == "1" else power
        power = multiply(factor, power, relation, prime)
    return power


def substitute(polynomial: list[Number], x: Number) -> Number:
    return sum(c * x**k for k, c in enumerate(polynomial))


def evaluate(polynomial: list[Number], x: Vector, matrix: Matrix, prime: int) -> Vector:
    """x times a polynomial in a matrix, by Horner's rule."""
    total: Vector = {}
    for c in reversed(polynomial):
        total = combine([(1, times(total, matrix, prime)), (c, x)], prime)
    return total


# ---- Numbers


@dataclass
class Algebraic:
    """A polynomial in the generator of a number field, modulo the field's relation."""

    coefficients: list[Number]
    relation: list[Number]

    def __add__(self, other: Number) -> "Algebraic":
        pairs = itertools.zip_longest(self.coefficients, coefficients(other), fillvalue=0)
        return Algebraic([x + y for x, y in pairs], self.relation)

    def __mul__(self, other: Number) -> "Algebraic":
        product = multiply(coefficients(other), self.coefficients, self.relation, 0)
        return Algebraic(product, self.relation)

    def __bool__(self) -> bool:
        return any(self.coefficients)

    __radd__, __rmul__ = __add__, __mul__


def coefficients(x: Number) -> list[Number]:
    return x.coefficients if isinstance(x, Algebraic) else [x]


@functools.lru_cache(maxsize=4096)
def rational(text: str) -> Number:
    is_rational = re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", text)
    require(is_rational, "a weight is not written as wa writes it: {}", text)
    return Fraction(text) if "/" in text else int(text)


class Field:
    """Q or a number field, with its reduction modulo a prime that takes the generator to `root`."""

    def __init__(self, text: str | None, prime: int, root: int) -> None:
        require(prime < MAX_PRIME and root < MAX_PRIME, "the prime or the root is too large")
        divisors = range(2, math.isqrt(prime) + 1)
        require(prime > 1 and all(prime % q for q in divisors), "{} is not a prime", prime)
        self.text, self.prime, self.root = text, prime, root
        self.relation: list[Number] = [0]
        if text is not None:
            self.read_equation(text)
        self.degree = len(self.relation)
        self.is_proved_irreducible = self.degree <= 2  # See `check_root`.

    def read_equation(self, text: str) -> None:
        identifier = r"(?![0-9])(?:\w|[^\x00-\x7f])+"
        matches = re.findall(rf"\AQ\(({identifier})\) where ([^=]+) = ([^=]+)\Z", text)
        require(matches, "{} is no field", text)
        generator, left, right = matches[0]
        self.powers = {generator: 1} | {f"{generator}^{k}": k for k in range(2, MAX_DEGREE + 1)}
        polynomial = combine([(1, self.polynomial(left)), (-1, self.polynomial(right))])
        degree = max(polynomial, default=0)
        require(polynomial.get(degree) == 1, "the field's polynomial is not monic")
        self.relation = [-polynomial.get(k, 0) for k in range(degree)]
        self.check_root([polynomial.get(k, 0) for k in range(degree + 1)])

    def check_root(self, polynomial: list[Number]) -> None:
        """`root` is a simple root modulo p. The p-adic root above it gives no linear factor."""
        scale = math.lcm(*(c.denominator for c in polynomial))
        require(scale % self.prime, "the prime divides a denominator")
        f = [int(scale * c) for c in polynomial]
        slope = [k * c for k, c in enumerate(f)][1:]
        x, modulus = self.root, self.prime
        require(substitute(f, x) % modulus == 0, "the root is not a root modulo the prime")
        require(substitute(slope, x) % modulus != 0, "the root is repeated modulo the prime")
        # Newton's method. A rational root times `scale` is an integer below 2·max|f| in size.
        while modulus < 4 * max(map(abs, f)):
            modulus *= modulus
            x = (x - substitute(f, x) * pow(substitute(slope, x), -1, modulus)) % modulus
        candidate = Fraction((scale * x + modulus // 2) % modulus - modulus // 2, scale)
        is_factor = len(f) > 2 and substitute(f, candidate) == 0
        require(not is_factor, "the field's polynomial is reducible: it has a rational root")

    def polynomial(self, text: str) -> Vector:
        """A sum such as `-r^2 + 1/2*r - 3`, with each coefficient under its exponent."""
        signed = " - " + text[1:] if text.startswith("-") else " + " + text
        parts = re.split(" ([+-]) ", signed)[1:]
        terms = []
        for sign, term in zip(parts[::2], parts[1::2], strict=True):
            size, star, power = term.partition("*")
            if term in self.powers:
                size, exponent = "1", self.powers[term]
            else:
                exponent = lookup(self.powers, power, "power") if star else 0
            require(not size.startswith("-"), "a term of {} has two signs", text)
            terms.append((-1 if sign == "-" else 1, {exponent: rational(size)}))
        return combine(terms)

    def number(self, text: str) -> Number:
        if self.text is None:
            return rational(text)
        terms = self.polynomial(text)
        require(max(terms, default=0) < self.degree, "the weight {} is not reduced", text)
        dense = [terms.get(k, 0) for k in range(self.degree)]
        return Algebraic(dense, self.relation) if any(dense[1:]) else dense[0]

    def residue(self, x: Number) -> int:
        total = 0
        for c in reversed(coefficients(x)):
            require(c.denominator % self.prime, "the prime divides a denominator")
            total = total * self.root + c.numerator * pow(c.denominator, -1, self.prime)
        return total % self.prime

    def basis(self, written: Json, width: int) -> Space:
        """Each row starts with its pivot, a non-zero integer. The other rows are zero there."""
        rows = []
        for entries in written:
            require(entries, "a row is empty")
            columns = [column for column, _ in entries]
            require(columns == sorted(set(columns)), "the columns {} do not rise", columns)
            require(columns[-1] < width, "the column {} is out of range", columns[-1])
            row = {column: x for column, text in entries if (x := self.number(text))}
            require(type(row.get(columns[0])) is int, "a pivot is no non-zero integer")
            rows.append(row)
        pivots = {min(row) for row in rows}
        in_pivot_columns = sum(len(row.keys() & pivots) for row in rows)
        require(in_pivot_columns == len(pivots), "two rows have an entry in a pivot's column")
        return {min(row): row for row in rows}


# ---- Automata


@dataclass
class Wa:
    """A weighted automaton (u, μ, v) on the states 0 to size − 1. It maps a word w to u·μ(w)·v."""

    size: int
    initial: Vector
    matrices: list[Matrix]
    final: Vector
    prime: int = 0

    def walk(self, x: Vector, word: list[int]) -> Vector:
        for index in word:
            x = times(x, at(self.matrices, index), self.prime)
        return x

    def matrix(self, word: list[int]) -> Matrix:
        return {i: self.walk({i: 1}, word) for i in range(self.size)}

    def output(self, x: Vector) -> Number:
        return sum(c * self.final[i] for i, c in x.items() if i in self.final)

    def mirror(self) -> "Wa":
        matrices = [transpose(matrix) for matrix in self.matrices]
        return Wa(self.size, self.final, matrices, self.initial, self.prime)

    def mapped(self, place: dict[int, int], weight: Callable[[Any], Any] = lambda x: x) -> "Wa":
        """Renumbers the states in `place`, drops the others, and maps each weight. Zeros go."""

        def vector(x: Vector) -> Vector:
            return {place[i]: y for i, c in x.items() if i in place and (y := weight(c))}

        matrices = [{place[i]: vector(m[i]) for i in m if i in place} for m in self.matrices]
        return Wa(len(place), vector(self.initial), matrices, vector(self.final))

    def modulo(self, field: Field) -> "Wa":
        return replace(self.mapped(numbered(range(self.size)), field.residue), prime=field.prime)

    def beside(self, other: "Wa") -> "Wa":
        """A WA for the sum of the two series: these states, and then the other's."""
        right = other.mapped({i: self.size + i for i in range(other.size)})
        matrices = [a | b for a, b in zip(self.matrices, right.matrices, strict=True)]
        initial, final = self.initial | right.initial, self.final | right.final
        return Wa(self.size + right.size, initial, matrices, final)

    def useful(self, paths: int) -> set[tuple[int, ...]]:
        """The tuples of states in which so many accepting paths of one word can be at one time."""
        reached = list(itertools.product(self.initial, repeat=paths))
        sources: dict[tuple[int, ...], set[tuple[int, ...]]] = {states: set() for states in reached}
        for states in reached:  # The list grows as it is read, and so does the next one.
            for matrix in self.matrices:
                for targets in itertools.product(*(matrix.get(state, {}) for state in states)):
                    if targets not in sources:
                        reached.append(targets)
                    sources.setdefault(targets, set()).add(states)
        accepting = [states for states in reached if all(state in self.final for state in states)]
        found = set(accepting)
        for states in accepting:
            accepting += sources[states] - found
            found |= sources[states]
        return found

    def is_unambiguous(self) -> bool:
        return all(p == q for p, q in self.useful(2))

    def is_deterministic(self) -> bool:
        rows = [row for matrix in self.matrices for row in matrix.values()]
        return all(len(row) <= 1 for row in [self.initial, *rows])


def expand(cra: Json) -> Json:
    """A CRA as a WA on pairs of a state and a register. The constant is a last register, "1"."""
    states, transitions = numbered(cra["states"]), cra["transitions"]
    registers = numbered([*cra["registers"], "1"])
    size = (len(transitions) + len(states)) * len(registers)
    require(size <= MAX_STEPS, "the CRA is too large")
    sources = numbered((each["from"], letter(each["on"])) for each in transitions)
    expected = itertools.product(states, map(letter, cra["alphabet"]))
    require(sources.keys() == set(expected), "the CRA lacks a transition, or has a stray one")
    for assigned in [cra["initial"], *(each["updates"] for each in transitions)]:
        require(assigned.keys() <= registers.keys() - {"1"}, "{} sets no register", assigned)
    require(cra["final"].keys() <= states.keys(), "an output belongs to no state")

    edges = []
    unchanged = {x: {x: "1"} for x in registers}
    for each in transitions:
        for y, expression in (unchanged | each["updates"]).items():
            for x, weight in expression.items():
                source, target = (each["from"], x), (each["to"], y)
                edges.append({"from": source, "on": each["on"], "to": target, "weight": weight})
    return {
        "states": list(itertools.product(states, registers)),
        "initial": {(cra["start"], x): c for x, c in (cra["initial"] | {"1": "1"}).items()},
        "transitions": edges,
        "final": {(q, x): c for q, output in cra["final"].items() for x, c in output.items()},
    }


class Setting:
    """The letters and the field of a statement, which its one or two automata determine."""

    def __init__(self, forms: list[Json], proof: Json) -> None:
        self.letters = numbered(dict.fromkeys(letter(x) for f in forms for x in f["alphabet"]))
        text = next((form["field"] for form in forms if "field" in form), None)
        self.field = Field(text, proof["prime"], proof["root"])

    @step("automaton")
    def automaton(self, form: Json) -> Wa:
        text = self.field.text
        require(form.get("field", text) == text, "the automata lie in different fields")
        weight = self.field.number if "field" in form else rational
        alphabet = numbered(map(letter, form["alphabet"]))
        letters = {x: lookup(self.letters, x, "letter") for x in alphabet}
        graph = expand(form) if form["kind"] == "cra" else form
        states = numbered(graph["states"])

        matrices: list[Matrix] = [{} for _ in self.letters]
        for edge in graph["transitions"]:
            matrix = matrices[lookup(letters, letter(edge["on"]), "letter")]
            row = matrix.setdefault(lookup(states, edge["from"], "state"), {})
            column = lookup(states, edge["to"], "state")
            row[column] = row.get(column, 0) + weight(edge.get("weight", "1"))
        initial = {lookup(states, q, "state"): weight(x) for q, x in graph["initial"].items()}
        final = {lookup(states, q, "state"): weight(x) for q, x in graph["final"].items()}
        wa = Wa(len(states), initial, matrices, final).mapped(numbered(states.values()))
        if form["kind"] == "cra":
            return wa.mapped(numbered(sorted(state for (state,) in wa.useful(1))))
        return wa


# ---- Invariants, equality and minimality


def check_invariant(field: Field, wa: Wa, invariant: Json) -> list[Space]:
    """The first component holds u, and each letter maps each component into its target."""
    require(invariant, "an invariant has no component")
    spaces = [field.basis(component["basis"], wa.size) for component in invariant]
    rest = remainder(wa.initial, spaces[0])
    require(not rest, "the initial vector is not in the first component")
    # Multiples of the matrices have the same invariants, and integers are faster than fractions.
    weights = [x for matrix in wa.matrices for row in matrix.values() for x in row.values()]
    scale = math.lcm(*(x.denominator for x in weights if isinstance(x, Fraction)))

    def scaled(x: Number) -> Number:
        return int(scale * x) if isinstance(x, Fraction) else scale * x

    matrices = wa.mapped(numbered(range(wa.size)), scaled).matrices
    for index, space in enumerate(spaces):
        targets = [at(spaces, target) for target in invariant[index]["targets"]]
        require(len(targets) == len(matrices), "component {} needs a target per letter", index)
        for matrix, target in zip(matrices, targets, strict=True):
            rests = (remainder(times(row, matrix), target) for row in space.values())
            require(not any(rests), "an image of component {} is not in its target", index)
    return spaces


def check_zero(field: Field, wa: Wa, basis: Json) -> Space:
    """The span of the basis is an invariant on which the output is zero."""
    [space] = check_invariant(field, wa, [{"basis": basis, "targets": [0] * len(wa.matrices)}])
    require(not any(wa.output(row) for row in space.values()), "an output is not zero")
    return space


@step("equality")
def check_equal(field: Field, left: Wa, right: Wa, link: Json) -> None:
    difference = left.beside(replace(right, final=combine([(-1, right.final)])))
    check_zero(field, difference.mirror() if link["mirrored"] else difference, link["basis"])


@step("minimality")
def check_minimal(field: Field, wa: Wa, proof: Json) -> None:
    """The vectors of some prefixes span the whole space, and so do those of some suffixes."""
    check_shape(proof, MINIMALITY, "proof")
    forward = wa.modulo(field)
    for key, side in ("prefixes", forward), ("suffixes", forward.mirror()):
        vectors = [side.initial]
        for parent, index in proof[key]:
            vectors.append(side.walk(at(vectors, parent), [index]))
        require(len(span(vectors, field.prime)) == wa.size, f"the {key} span too little")


@step("strides")
def check_strides(field: Field, wa: Wa, strides: Json) -> int:
    """With one letter, of matrix M, the dimension of an invariant that is too long to list.

    The forms of a stride m are zero on u·M^(mk) for all large k. At a common multiple, all are.
    """
    require(len(wa.matrices) == 1, "the alphabet has several letters, or none")
    residues = []
    for stride, basis in strides:
        require(stride >= 1, "a stride is 0")
        require(stride * max(wa.size, 1) <= MAX_STEPS, "a stride is too long")
        entry = wa.walk(wa.initial, [0] * stride * (wa.size // stride + 1))
        on_forms = Wa(wa.size, {}, [transpose(wa.matrix([0] * stride))], entry)
        for form in check_zero(field, on_forms, basis).values():
            residues.append({i: field.residue(c) for i, c in form.items()})
    return max(1, wa.size - len(span(residues, field.prime)))


# ---- Registers and states


class Bounds:
    """What a class proof shows about the linear CRAs, or about the affine ones.

    Invariants give upper bounds. Lower bounds come from members: subspaces that lie within one
    component of every invariant. They are computed modulo the prime. The place of a member is a
    component of the first invariant that holds it.
    """

    def __init__(self, field: Field, minimal: Wa, kind: str, proof: Json) -> None:
        self.field, self.kind, self.minimal_dimension = field, kind, minimal.size
        self.lemma = ""  # The mark of the lemma, once a pump has needed it.
        # The affine class has a coordinate 0 that stays 1, and is no register.
        self.constants = 1 if kind == "affine" else 0
        constant = Wa(1, {0: 1}, [{0: {0: 1}} for _ in minimal.matrices], {})
        wa = constant.beside(minimal) if self.constants else minimal
        self.wa = wa.modulo(field)

        require(proof["invariants"], "there is no invariant")
        invariants = [check_invariant(field, wa, each) for each in proof["invariants"]]
        sizes = {(len(spaces), max(map(len, spaces)) - self.constants) for spaces in invariants}
        self.sizes = sorted(sizes)
        self.upper = min(registers for _, registers in sizes)
        if proof["strides"]:
            dimension = check_strides(field, wa, proof["strides"])
            self.upper = min(self.upper, dimension - self.constants)

        self.dimensions = [len(space) for space in invariants[0]]
        self.targets = [component["targets"] for component in proof["invariants"][0]]
        self.members, self.places = [span([self.wa.initial], field.prime)], [0]
        for move in proof["moves"]:
            with step(f"member {len(self.members)}"):
                check_shape(move, STEP if len(move) == 2 else PUMP, "moves")
                member, place = self.image(*move) if len(move) == 2 else self.pump(*move)
            self.members.append(member)
            self.places.append(place)
        top = max(map(len, self.members))
        self.lower = top - self.constants
        self.largest = count_distinct(member for member in self.members if len(member) == top)
        self.hull = self.check_hull() if proof["hull"] else None
        self.refuted = [self.check_search(**search) for search in proof["searches"]]

    def follow(self, place: int, word: list[int]) -> int:
        for index in word:
            place = at(self.targets[place], index)
        return place

    def image(self, parent: int, word: list[int]) -> tuple[Space, int]:
        rows = [self.wa.walk(row, word) for row in at(self.members, parent).values()]
        return span(rows, self.field.prime), self.follow(self.places[parent], word)

    def pump(self, parent: int, word: list[int], period: int, relation: Json) -> tuple[Space, int]:
        """From a member A, the span of A·P^(Lk) over k ≥ 1, where P = μ(word)^period."""
        prime, rows = self.field.prime, list(at(self.members, parent).values())
        require(period >= 1, "the period is 0")
        require(period * len(word) * max(self.wa.size, 1) <= MAX_STEPS, "the loop is too long")
        require(relation, "the relation is empty")
        require(max(relation) < prime, "the relation is not reduced modulo the prime")
        loop = word * period
        place = self.follow(self.places[parent], loop)
        require(self.follow(place, loop) == place, "the period does not lead back to its component")
        exponent = self.exponent(self.dimensions[place])
        require(exponent.bit_length() * len(relation) ** 2 <= MAX_WORK, "a power takes too long")
        matrix = self.wa.matrix(loop)
        rests = (evaluate([*relation, -1], row, matrix, prime) for row in rows)
        require(not any(rests), "the relation does not hold")

        power = power_of_x(exponent, relation, prime)
        space: Space = {}
        while rows:
            larger = span((evaluate(power, row, matrix, prime) for row in rows), prime, space)
            rows = [row for pivot, row in larger.items() if pivot not in space]
            space = larger
        return space, place

    def exponent(self, t: int) -> int:
        """L: on a space of dimension t, each finite order of a ratio of eigenvalues divides it."""
        bound = 2 * t * t * self.field.degree
        if t * t * self.field.degree > ELEMENTARY_UP_TO:
            bound, self.lemma = 4 * t * self.field.degree, LEMMA
        return math.lcm(*range(1, bound + 1))

    @step("hull")
    def check_hull(self) -> Json:
        """Each component of the first invariant is a member, and none lies in another."""
        placed = zip(self.places, self.members, strict=True)
        full = {q: member for q, member in placed if len(member) == self.dimensions[q]}
        require(len(full) == len(self.dimensions), "a component is not derived")
        require(count_distinct(full.values()) == len(full), "a component is repeated")
        by_pivots: dict[frozenset[int], list[Space]] = {}
        for space in full.values():
            by_pivots.setdefault(frozenset(space), []).append(space)
        # The pivots of a proper subspace are a proper subset.
        for inner, outer in ((x, y) for x in by_pivots for y in by_pivots if x < y):
            for part, whole in itertools.product(by_pivots[inner], by_pivots[outer]):
                rests = (remainder(row, whole, self.field.prime) for row in part.values())
                require(any(rests), "a component is redundant")
        return {"dimension": max(self.dimensions) - self.constants, "length": len(self.dimensions)}

    @step("search")
    def check_search(self, states: int, registers: int, needs: Json) -> tuple[int, int]:
        """A proof by cases that no CRA has this size.

        A case has spaces that distinct components hold, and the position chosen for each need.
        """
        cases: list[tuple[list[Space], dict[Json, int]]] = [([], {})]
        for index, word in needs:
            require(cases, "a need has no case")
            require(all(a < len(self.wa.matrices) for a in word), "a letter is out of range")
            spaces, chosen = cases.pop()
            need = (index, *word)
            rows = [self.wa.walk(row, word) for row in at(self.members + spaces, index).values()]
            positions = [chosen[need]] if need in chosen else range(min(len(spaces) + 1, states))
            for i in positions:
                grown = span(rows, self.field.prime, spaces[i] if i < len(spaces) else None)
                if len(grown) <= registers + self.constants:
                    cases.append(([*spaces[:i], grown, *spaces[i + 1 :]], chosen | {need: i}))
        require(not cases, "a case is left open")
        return states, registers

    @step("ambiguity")
    def check_directions(self, member: int, suffixes: Json) -> None:
        """Suffixes read a member in more directions than its component of the hull has room for."""
        mirror, prime = self.wa.mirror(), self.field.prime
        columns = transpose(at(self.members, member))
        forms = [times(mirror.walk(mirror.initial, s[::-1]), columns, prime) for s in suffixes]
        directions = count_distinct(span([form], prime) for form in forms if form)
        room = self.dimensions[self.places[member]] if self.hull else self.upper
        require(directions > room, "too few directions")

    def impossible(self, states: float, registers: float) -> bool:
        """Whether it is shown that no CRA has at most so many states and so many registers."""
        if states < 1 or registers < self.lower:
            return True
        # With an infinite factor, the product is infinite or NaN, and the comparison is false.
        if states * (registers + self.constants) < self.minimal_dimension:
            return True
        if registers == self.lower and states < self.largest:
            return True
        return any(states <= n and registers <= k for n, k in self.refuted)

    def front(self) -> Json:
        """The sizes that are shown to be optimal, and whether there can be no other."""
        pairs = [(n, k) for n, k in self.sizes if self.impossible(n - 1, k)]
        pairs = [(n, k) for n, k in pairs if self.impossible(n, k - 1)]
        states, registers = [n for n, _ in pairs], [k for _, k in pairs]
        corners = zip([*states, math.inf], [math.inf, *registers], strict=True)
        return {"pairs": pairs, "complete": all(self.impossible(n - 1, k - 1) for n, k in corners)}


# ---- The summary


def describe_automaton(form: Json) -> Iterator[str]:
    """Its letters and numeration, and then the rest of it, or else a hash of all of it."""
    sizes = ", ".join(f"{key}: {len(form[key])}" for key in ("states", "registers") if key in form)
    yield f"Given: the {form['kind'].upper()} {show(form['name'])} ({sizes})."
    yield f"  letters: {show(form['alphabet'])}"
    if "numeration" in form:
        yield f"  numeration: {show(form['numeration'])} (not used: the results are about words)"
    canonical = json.dumps(form, sort_keys=True, separators=(",", ":")) + "\n"
    if len(canonical) > SMALL_AUTOMATON:
        yield f"  SHA-256: {hashlib.sha256(canonical.encode()).hexdigest()}"
        return
    for key in "states", "registers", "start", "initial", "final":
        if key in form:
            yield f"  {key}: {show(form[key])}"
    for edge in form["transitions"]:
        effect = edge["updates"] if form["kind"] == "cra" else edge.get("weight", "1")
        yield f"  {show(edge['from'])} -> {show(edge['to'])} on {show(edge['on'])} : {show(effect)}"


def describe_field(field: Field) -> Iterator[str]:
    yield f"The field is {'Q' if field.text is None else show(field.text)}."
    if not field.is_proved_irreducible:
        yield f"  The results are about the p-adic root that is {field.root} mod p = {field.prime}."
        yield "  They hold for all roots if the polynomial is irreducible, which is not checked."


# ---- Statements


class Statement:
    """The method for each kind checks the proof, says what it shows, and returns that as claims."""

    def __init__(self, written: Json) -> None:
        check_shape(written, OPEN | {"kind": str}, "statement")
        is_pair = written["kind"] in ("equal", "different")
        keys = ["automaton", "other"] if is_pair else ["automaton"]
        check_shape(written, STATEMENT | dict.fromkeys(keys, object), "statement")
        self.written, self.claims, self.proof = written, written["claims"], written["proof"]
        self.forms = [written[key] for key in keys]
        for form in self.forms:
            check_form(form)
        self.setting = Setting(self.forms, self.proof)
        self.field = self.setting.field
        self.automata = [self.setting.automaton(form) for form in self.forms]
        self.lines: list[str] = []
        self.say = self.lines.append

    def check(self) -> list[str]:
        for form in self.forms:
            self.lines += describe_automaton(form)
        if any(len(form["alphabet"]) < len(self.setting.letters) for form in self.forms):
            self.say("An automaton has the value 0 on each word with a letter that it lacks.")
        self.lines += describe_field(self.field)
        kinds = {"analysis": self.analysis, "equal": self.equal}
        kinds |= {"value": self.values, "different": self.values}
        shown = lookup(kinds, self.written["kind"], "kind")()
        confirm(self.claims, shown, "claims")
        for name in self.written.get("computed", []):
            self.say(f"Not certified: the definition of {show(name)}. wa computed that automaton.")
        if "text" in self.written:
            self.say(f"Not certified: that this settles {show(self.written['text'])}.")
        for note in self.written.get("uncertified", []):
            self.say(f"Not certified: {show(note)}.")
        return self.lines

    def auxiliary(self, form: Json) -> Wa:
        """An automaton that stands in the proof."""
        check_form(form)
        return self.setting.automaton(form)

    def analysis(self) -> Json:
        check_shape(self.proof, ANALYSIS, "proof")
        [form], [given] = self.forms, self.automata
        minimal = self.auxiliary(self.proof["minimal"])
        check_equal(self.field, given, minimal, self.proof["link"])
        check_minimal(self.field, minimal, self.proof)
        # A CRA loses the states behind zero weights, and more weights may be zero modulo a factor.
        is_exact = form["kind"] == "wa" or self.field.is_proved_irreducible
        size = given.size if is_exact else f"at most {given.size}"
        self.say(f"As a WA it has dimension {size}. The minimal dimension is {minimal.size}.")
        shown = {"name": form["name"], "dimension": given.size, "minimal_dimension": minimal.size}
        with step("linear"):
            linear = Bounds(self.field, minimal, "linear", self.proof["linear"])
        with step("affine"):
            affine = Bounds(self.field, minimal, "affine", self.proof["affine"])
        shown |= {"linear": self.figures(linear), "affine": self.figures(affine)}
        return shown | self.verdicts(minimal, linear)

    def figures(self, bounds: Bounds) -> Json:
        kind, lower, upper, hull = bounds.kind, bounds.lower, bounds.upper, bounds.hull
        marks = THEOREM + bounds.lemma
        count = lower if lower == upper else f"at least {lower} and at most {upper}"
        self.say(f"The fewest registers of any {kind} CRA: {count}.{marks}")
        if hull:
            size = f"dimension {hull['dimension']} and length {hull['length']}"
            self.say(f"In {kind} subspaces, the minimal WA's hull has {size}.{bounds.lemma}")
        front, claims = bounds.front(), self.claims.get(kind)
        if isinstance(claims, dict) and claims.get("front") is not None:
            self.say(f"There are {kind} CRAs with (states, registers) in {bounds.sizes}.{THEOREM}")
            which = "All the" if front["complete"] else "Some"
            self.say(f"{which} optimal pairs: {front['pairs']}.{marks}")
        return {"registers": {"min": lower, "max": upper}, "hull": hull, "front": front}

    def verdicts(self, minimal: Wa, linear: Bounds) -> Json:
        """Whether the series is sequential, and whether it is unambiguous, where that is shown."""
        shown = {}
        if linear.upper <= 1:
            shown["sequential"] = shown["unambiguous"] = True
            self.say(f"The series is sequential, and so unambiguous.{THEOREM}")
        if linear.lower > 1:
            shown["sequential"] = False
            marks = THEOREM + linear.lemma
            self.say(f"The series is not sequential: no deterministic WA computes it.{marks}")
        if (proof := self.proof["unambiguous"]) is not None:
            check_shape(proof, OPEN | {"automaton": object, "link": LINK}, "unambiguous")
            witness = self.auxiliary(proof["automaton"])
            check_equal(self.field, witness, minimal, proof["link"])
            require(witness.is_unambiguous(), "the WA that should be unambiguous is not")
            shown["unambiguous"] = True
            self.say(f"An unambiguous WA of dimension {witness.size} computes the series.")
        if (proof := self.proof["ambiguous"]) is not None:
            check_shape(proof, {"member": int, "suffixes": [WORD]}, "ambiguous")
            linear.check_directions(proof["member"], proof["suffixes"])
            shown["unambiguous"] = False
            self.say(f"No unambiguous WA computes the series.{CRITERION}{linear.lemma}")
        return shown

    def equal(self) -> Json:
        """Two automata have one series. A conversion claims more of the second, its result."""
        check_shape(self.proof, LINKED | {"other_link": LINK}, "proof")
        (source, result), minimal = self.automata, self.auxiliary(self.proof["minimal"])
        check_equal(self.field, source, minimal, self.proof["link"])
        check_equal(self.field, result, minimal, self.proof["other_link"])
        self.say("The two automata have the same value on every word.")
        shown = {"equal": True}
        if self.claims.get("minimal") or self.claims.get("class"):
            check_minimal(self.field, minimal, self.proof)
        if self.forms[1]["kind"] == "cra":
            return shown | self.optimality(minimal) if self.claims.get("class") else shown
        tests: dict[str, Callable[[], bool]] = {
            "minimal": lambda: result.size == minimal.size,
            "deterministic": result.is_deterministic,
            "unambiguous": result.is_unambiguous,
        }
        for key, holds in tests.items():
            if self.claims.get(key) and holds():
                shown[key] = True
                self.say(f"The second one is {key}.")
        return shown

    def optimality(self, minimal: Wa) -> Json:
        """The second automaton is a CRA of the class, and no smaller one has its series."""
        check_shape(self.proof, OPEN | {"bounds": CLASS_PROOF}, "proof")
        cra, kind = self.forms[1], self.claims["class"]
        require(kind in ("linear", "affine"), "the class is wrong: {}", kind)
        require(len(cra["alphabet"]) == len(self.setting.letters), "the CRA lacks a letter")
        updates = [x for each in cra["transitions"] for x in each["updates"].values()]
        has_constant = any("1" in x for x in [*updates, *cra["final"].values()])
        require(kind == "affine" or not has_constant, "the class is wrong: the CRA has a constant")
        self.say(f"The second one is {kind}.")
        with step(kind):
            bounds = Bounds(self.field, minimal, kind, self.proof["bounds"])
        shown, n, k = {"class": kind}, len(cra["states"]), len(cra["registers"])
        for key, size, text in (
            ("fewest_registers", (math.inf, k - 1), "registers"),
            ("fewest_registers_for_states", (n, k - 1), "registers without more states"),
            ("fewest_states", (n - 1, k), "states without more registers"),
        ):
            if bounds.impossible(*size):
                shown[key] = True
                self.say(f"No {kind} CRA has fewer {text}.{THEOREM}{bounds.lemma}")
            else:
                self.say(f"Not certified: that no {kind} CRA has fewer {text}.")
        return shown

    def values(self) -> Json:
        """The value of one automaton on a word, or the different values of two."""
        shape = OPEN | {"word": [LETTER], "values": (str,) * len(self.automata)}
        check_shape(self.claims, shape, "claims")
        word, texts = self.claims["word"], self.claims["values"]
        indices = [lookup(self.setting.letters, letter(x), "letter") for x in word]
        values = [wa.output(wa.walk(wa.initial, indices)) for wa in self.automata]
        for value, text in zip(values, texts, strict=True):
            error = value + -1 * self.field.number(text)
            require(not error, "a value is wrong: {}", text)
        if len(values) == 1:
            self.say(f"On the word {show(word)}, the value is {show(texts[0])}.")
        else:
            left, right = map(self.field.residue, values)
            require(left != right, "the values are not shown to differ")
            both = " and ".join(map(show, texts))
            self.say(f"On the word {show(word)}, the two automata differ: their values are {both}.")
        return {"word": word, "values": texts}


def confirm(claim: Json, shown: Json, path: str) -> None:
    """Each claim that is not null is what the proof shows, or for a bound, no stronger."""
    if claim is None:
        return
    failure = "{} is {}, but the proof shows {}"
    if isinstance(claim, dict) and isinstance(shown, dict):
        for key in claim:
            confirm(claim[key], shown.get(key), f"{path}.{key}")
    elif type(claim) is type(shown) is int and path.endswith((".min", ".max")):
        is_weaker = claim <= shown if path.endswith(".min") else claim >= shown
        require(is_weaker, failure, path, claim, shown)
    else:
        require(json.dumps(claim) == json.dumps(shown), failure, path, claim, shown)


@step("reading")
def read_statements(path: str) -> Json:
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    require(len(data) <= MAX_BYTES, "the file has more than {} bytes", MAX_BYTES)
    not_json = functools.partial(require, False, "{} is not JSON")  # NaN and the infinities.
    top = json.loads(data, object_pairs_hook=distinct, parse_constant=not_json)
    check_shape(top, OPEN | {"version": int, "kind": str}, "file")
    require(top.pop("version") == 1, "only version 1 of the format is known")
    if top["kind"] != "list":
        return [top]
    check_shape(top, {"kind": object, "statements": list}, "file")
    require(top["statements"], "the list is empty, so it certifies nothing")
    return top["statements"]


def verify(path: str) -> str:
    """What a certificate proves, in words. Raises `Refusal` if it is not accepted."""
    sys.set_int_max_str_digits(MAX_DIGITS)
    statements, lines = read_statements(path), []
    for number, written in enumerate(statements, 1):
        with step(f"statement {number}"):
            lines += [*Statement(written).check(), ""]
    own_words = "".join(line for line in lines if '"' not in line)  # No line with a mark quotes.
    lines += [f"{mark.strip()} {source}" for mark, source in SOURCES.items() if mark in own_words]
    return "\n".join([*lines, f"Accepted. Statements checked: {len(statements)}."])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python3 verify.py FILE")
    try:
        print(verify(sys.argv[1]))
    except Refusal as refusal:
        sys.exit(f"Refused: {refusal}")

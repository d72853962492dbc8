"""Seeded inputs for the benchmarks."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

Row = dict[int, int]


@dataclass(frozen=True)
class Representation:
    """Over the digits 0 and 1. The initial vector is state 0."""

    matrices: list[list[Row]]
    final: list[int]

    def write_maple(self, path: Path) -> Path:
        size = len(self.final)

        def dense_row(entries: Row) -> str:
            cells = ["0"] * size
            for column, weight in entries.items():
                cells[column] = str(weight)
            return f"[{','.join(cells)}]"

        with path.open("w") as file:
            file.write(f"with(ArrayTools):\nv := Vector[row]({dense_row({0: 1})});\n")
            for digit, matrix in enumerate(self.matrices):
                rows = ",\n".join(map(dense_row, matrix))
                file.write(f"M_n_{digit} := Matrix([{rows}]);\n")
            file.write(f"w := Vector[column]({dense_row(dict(enumerate(self.final)))});\n")
            if self.matrices[0][0] == {0: 1}:
                file.write("for i from 1 to Size(v)[2] do v := v.M_n_0; od;\n")
        return path


def dense(size: int, ignore_leading_zeros: bool) -> Representation:
    """Weights from -9 to 9, so almost surely minimal. Walnut's series ignore leading zeros, and ratser assumes so."""
    random = Random(size)
    matrices = [[{j: random.randint(-9, 9) for j in range(size)} for _ in range(size)] for _ in range(2)]
    if ignore_leading_zeros:
        matrices[0][0] = {0: 1}
    return Representation(matrices, [random.randint(-9, 9) for _ in range(size)])


def sparse(size: int) -> Representation:
    """Counts the runs of a random automaton that has one or two successors for each state and digit."""
    random = Random(size)
    zero = [{random.randrange(size): 1} for _ in range(size)]
    one = [{(i + 1) % size: 1, random.randrange(size): 1} for i in range(size)]
    zero[0] = {0: 1}
    return Representation([zero, one], [random.randrange(2) for _ in range(size)])


def square(series: Representation) -> Representation:
    """The Hadamard square, of which about half the states are redundant."""
    size = len(series.final)
    matrices = [
        [{i * size + j: x * y for i, x in left.items() for j, y in right.items()} for left in rows for right in rows]
        for rows in series.matrices
    ]
    return Representation(matrices, [x * y for x in series.final for y in series.final])


def inflate(series: Representation, copies: int) -> Representation:
    """The same series with each state repeated, each transition going to a random copy of its target."""
    random, size = Random(copies), len(series.final)
    matrices = [
        [{j + size * random.randrange(copies): x for j, x in entries.items()} for entries in rows * copies]
        for rows in series.matrices
    ]
    matrices[0][0] = {0: 1}
    return Representation(matrices, series.final * copies)


def block(name: str, statements: Iterable[str]) -> str:
    return "".join([f"wa {name} {{\n", *(f"  {statement}\n" for statement in statements), "}\n"])


def permutations(name: str, letters: dict[str, Sequence[int]], final: Iterable[int], scale: int = 1) -> str:
    """The letters permute an initial vector of distinct weights, so the hull has a line for each group element."""

    def statements() -> Iterator[str]:
        yield from (f"initial q{i} : {i + scale}" for i in range(len(letters["a"])))
        yield from (f"final q{i}" for i in final)
        for letter, image in letters.items():
            yield from (f"q{i} -> q{j} on {letter}" for i, j in enumerate(image))

    return block(name, statements())


def prime_cycles(primes: Sequence[int]) -> str:
    starts = [sum(primes[:i]) for i in range(len(primes))]
    image = [start + (i + 1) % prime for start, prime in zip(starts, primes, strict=True) for i in range(prime)]
    return permutations("prime_cycles", {"a": image}, starts)


def symmetric_group(degree: int, scale: int = 1) -> str:
    letters: dict[str, Sequence[int]] = {"a": [*range(1, degree), 0], "b": [1, 0, *range(2, degree)]}
    return permutations("symmetric_group", letters, [0], scale)


def weyl_e7() -> str:
    """The simple reflections of E7 on a vector that no element fixes, so the orbit is as large as the group."""
    edges = [(0, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 6)]

    def statements() -> Iterator[str]:
        yield from (f"initial q{i}" for i in range(7))
        yield "final q0"
        yield from (f"q{i} -> q{i} on s{j} : {-1 if i == j else 1}" for i in range(7) for j in range(7))
        yield from (f"q{i} -> q{j} on s{i}" for edge in edges for i, j in (edge, edge[::-1]))

    return block("weyl_e7", statements())


def deterministic(size: int, name: str = "f", rescaled: bool = False) -> str:
    """Random targets and weights on two letters, and half the states final. Rescaling the states keeps the series."""
    random, weights = Random(size), (1, 2, 3, -1, -2)
    scale = [1 + state % 5 * rescaled for state in range(size)]

    def statements() -> Iterator[str]:
        yield "initial q0"
        for state in range(size):
            if random.randrange(2):
                yield f"final q{state} : {random.choice(weights)}/{scale[state]}"
            for letter in "ab":
                target = random.randrange(size)
                yield f"q{state} -> q{target} on {letter} : {random.choice(weights) * scale[target]}/{scale[state]}"

    return block(name, statements())


def cra(states: int, registers: int, additive: bool) -> str:
    """A random CRA on two letters, with updates such as `X := Y + 2`, or else such as `X := 2*Y`."""
    random, names = Random(100 * states + 10 * registers + additive), "XYZW"[:registers]

    def update(name: str) -> str:
        read, constant = random.choice(names), random.randrange(3)
        return f"{name} := {read} + {constant}" if additive else f"{name} := {constant + 1}*{read}"

    lines = [f"registers {', '.join(names)}", "initial 0 : " + ", ".join(f"{name} := 1" for name in names)]
    for state in range(states):
        for letter, target in (("a", (state + 1) % states), ("b", random.randrange(states))):
            lines.append(f"{state} -> {target} on {letter} : {', '.join(map(update, names))}")
        lines.append(f"output {state} : {random.choice(names)}")
    return "".join(["cra f {\n", *(f"  {line}\n" for line in lines), "}\n"])


def cycle(size: int, final: dict[int, int], turn: int) -> str:
    """One letter, and a whole turn has the weight `turn`."""
    steps = (f"q{i} -> q{(i + 1) % size} on a : {1 if i else turn}" for i in range(size))
    return block("f", ["initial q0", *(f"final q{i} : {x}" for i, x in final.items()), *steps])


def square_over(field: str | None, size: int) -> str:
    """The Hadamard product of a sparse series with a copy in another basis. Over Q, the generator r is 3."""
    random, r = Random(size), "r" if field else "3"

    def weight() -> str:
        return f"({random.choice((-2, -1, 1, 2))} + {random.randint(-1, 1)}*{r})"

    edges = [(p, (p + 1) % size, "a", weight()) for p in range(size)]
    edges += [(p, random.randrange(size), letter, weight()) for p in range(size) for letter in "ab"]
    final, scale = [weight() for _ in range(size)], [f"({r} + {p % 3})" for p in range(size)]

    def statements() -> Iterator[str]:
        yield from [f"field {field}"] if field else []
        yield f"initial q0_0 : {scale[0]}"
        for p, q in itertools.product(range(size), repeat=2):
            yield f"final q{p}_{q} : {final[p]}*{final[q]}/{scale[q]}"
        for (p, s, a, x), (q, t, b, y) in itertools.product(edges, repeat=2):
            if a == b:
                yield f"q{p}_{q} -> q{s}_{t} on {a} : {x}*{y}*{scale[t]}/{scale[q]}"

    return block("f", statements())


def even_powers(name: str, weight: int) -> str:
    """Six lines, of which the fourth ends with the weight."""
    return block(name, ["initial p", "final p", f"p -> q on a : {weight}", "q -> p on a : 2"])


def many_blocks(lines: int) -> str:
    return "".join(even_powers(f"f{i}", i + 2) for i in range(-(-lines // 6)))


def one_block(lines: int) -> str:
    states = lines // 2
    transitions = (f"q{i} -> q{(2 * i + bit) % states} on {bit} : 2" for i in range(states) for bit in range(2))
    return block("residues", ["initial q0", "final q0", *transitions])

"""What the questions about a series return."""

from __future__ import annotations

import json
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

from . import _native
from ._display import table
from ._numbers import Number
from ._options import Letter

#: The components that a hull shows when it is printed.
SHOWN = 20


class Matrices(NamedTuple):
    """A linear representation. A word's value is `initial` × its letters' matrices × `final`."""

    initial: list[Number]
    matrices: dict[Letter, list[list[Number]]]
    final: list[Number]


class Bounds(NamedTuple):
    """Proved bounds on a figure, both included."""

    min: int
    max: int

    @property
    def settled(self) -> int | None:
        """The figure, if the bounds meet."""
        return self.min if self.min == self.max else None

    def __str__(self) -> str:
        return str(self.min) if self.min == self.max else f"{self.min}..{self.max}"


class HullSize(NamedTuple):
    """The largest dimension of a component, and the number of components."""

    dimension: int
    length: int

    def __str__(self) -> str:
        return f"dimension {self.dimension}, length {self.length}"


class Front(NamedTuple):
    """The (states, registers) pairs that are proved optimal, and whether there is no other."""

    pairs: list[tuple[int, int]]
    complete: bool

    def __str__(self) -> str:
        return ", ".join([*map(str, self.pairs), *([] if self.complete else ["perhaps others"])])


@dataclass(frozen=True)
class ClassReport:
    """The figures for linear CRAs, or for affine ones. `hull` is None while unsettled, and `front` unless asked for."""

    registers: Bounds
    hull: HullSize | None
    front: Front | None


class Reason(NamedTuple):
    """A proved statement and its grounds."""

    claim: str
    lines: list[str]


@dataclass(frozen=True, repr=False)
class Report:
    """The keys of `wa analyze --json`. What is not settled is None, or bounds that do not meet."""

    name: str
    dimension: int
    minimal_dimension: int
    linear: ClassReport
    affine: ClassReport
    sequential: bool | None
    unambiguous: bool | None
    reasons: list[Reason]

    def _rows(self) -> list[list[str]]:
        def shown(figure: object) -> str:
            words: dict[object, str] = {None: "not settled", True: "yes", False: "no"}
            return words[figure] if figure is None or isinstance(figure, bool) else str(figure)

        rows: list[tuple[str, object]] = []
        for key, figure in vars(self).items():
            if isinstance(figure, ClassReport):
                rows += [(f"{key} registers", figure.registers), (f"{key} hull", figure.hull)]
                rows += [(f"{key} (states, registers)", figure.front)] if figure.front else []
            elif key not in ("name", "reasons"):
                rows.append((key.replace("_", " "), figure))
        return [[label, shown(figure)] for label, figure in rows]

    def __repr__(self) -> str:
        width = max(len(label) for label, _ in self._rows())
        lines = [self.name, *(f"  {label:{width}}  {figure}" for label, figure in self._rows())]
        for claim, grounds in self.reasons:
            lines += ["", claim, *(f"  {line}" for line in grounds)]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        reasons = [[claim, " ".join(grounds)] for claim, grounds in self.reasons]
        return table(self._rows() + reasons, caption=self.name)


def read_report(name: str, text: str) -> Report:
    report, linear_front, affine_front, reasons = json.loads(text)

    def figures(found: dict[str, Any], front: dict[str, Any] | None) -> ClassReport:
        return ClassReport(
            Bounds(**found["registers"]),
            HullSize(**found["hull"]) if found["hull"] else None,
            Front([(states, registers) for states, registers in front["pairs"]], front["complete"]) if front else None,
        )

    report["name"] = name
    report["linear"] = figures(report["linear"], linear_front)
    report["affine"] = figures(report["affine"], affine_front)
    report["reasons"] = [Reason(reason["claim"], reason["lines"]) for reason in reasons]
    return Report(*(report[field.name] for field in fields(Report)))


class Component(NamedTuple):
    """The set `point` + span(`directions`). In a linear hull `point` is None."""

    point: list[Number] | None
    directions: list[list[Number]]


class Hull:
    """A finite union of subspaces that holds every vector that an automaton reaches."""

    #: The largest dimension of a component.
    dimension: int
    #: The number of components.
    length: int
    #: The entries of each vector: the states of the minimal WA, or as written the automaton's states or registers.
    coordinates: list[str]

    def __init__(self, native: _native.Hull) -> None:
        self._native = native
        self.dimension, self.length, self.coordinates = native.size()

    @cached_property
    def components(self) -> list[Component]:
        """Each component, with a basis in echelon form."""
        return [Component(*parts) for parts in self._native.components()]

    @cached_property
    def states(self) -> list[str | None]:
        """For each component, its state if this is the hull of a CRA as written, and otherwise None."""
        return self._native.states()

    @cached_property
    def equations(self) -> list[str]:
        """Each component as `wa hull --equations` shows it."""
        return self._native.lines(True, self.length)

    def __repr__(self) -> str:
        title = f"{HullSize(self.dimension, self.length)}, in the coordinates {', '.join(self.coordinates)}"
        more = [f"and {self.length - SHOWN} more"] if self.length > SHOWN else []
        return "\n  ".join([title, *self._native.lines(False, SHOWN), *more])


@dataclass(frozen=True, repr=False)
class Difference:
    """Where two series first differ: a shortest `word`, or the least `index`. `place` is either as text."""

    place: str
    word: list[Letter] | None
    #: A number, or one for each of several tracks.
    index: int | tuple[int, ...] | None
    left: Number
    right: Number
    #: Whether the two are proved to agree at every number all the same.
    sequences_equal: bool

    def __repr__(self) -> str:
        remark = ". Their sequences are equal" if self.sequences_equal else ""
        return f"different {'at' if self.word is None else 'on'} {self.place}: {self.left} and {self.right}{remark}"


@dataclass(frozen=True, repr=False)
class Formula:
    """The values a(k) along a pattern. The formula and the recurrence hold from k = `start`."""

    #: An exact expression in k, with `^` for powers.
    formula: str
    start: int
    #: The least monic polynomial with a non-zero constant whose recurrence holds, from the constant up.
    polynomial: list[Number]
    factored: str
    recurrence: str
    #: a(0), a(1) and a few more.
    first: list[Number]

    def __repr__(self) -> str:
        return f"a(k) = {self.formula} for k >= {self.start}"


@dataclass(frozen=True)
class Boundedness:
    """It is true for a bounded sequence, which takes exactly `values`. Any other grows along `pattern`."""

    values: list[Number] | None
    pattern: str | None

    def __bool__(self) -> bool:
        return self.values is not None


class Message(NamedTuple):
    """A diagnostic. `severity` is "error", "warning" or "information", and lines and columns count from 1."""

    severity: str
    code: str | None
    text: str
    line: int | None
    column: int | None

    def __str__(self) -> str:
        place = "" if self.line is None else f"line {self.line}, column {self.column}: "
        return f"{self.severity}: {place}{self.text}"


@dataclass(frozen=True, repr=False)
class Checked:
    """What `wa check` finds. It is true if there is no error and every claim is proved."""

    messages: list[Message]
    has_errors: bool
    unsettled: bool

    def __bool__(self) -> bool:
        return not self.has_errors and not self.unsettled

    def __repr__(self) -> str:
        verdict = "fails" if self.has_errors else "not settled" if self.unsettled else "passes"
        return "\n".join([*map(str, self.messages), verdict])

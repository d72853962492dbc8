"""A series, its parts, and the questions about it."""

from __future__ import annotations

import pickle
from functools import cached_property
from typing import Any, NamedTuple

from . import _display, _native
from ._algebra import Algebra
from ._errors import warn
from ._numbers import Number
from ._options import File, Letter, budget, from_tracks, natural, save_proof, size
from ._results import Boundedness, Difference, Formula, Hull, Matrices, Report, read_report


def wrap(native: _native.Series, *sources: Algebra) -> Series:
    """Shows the warnings that did not come from `sources`."""
    shown = {warning for source in sources for warning in source._native.warnings()}
    warn(warning for warning in native.warnings() if warning not in shown)
    return Cra(native) if native.is_cra() else Series(native)


def restore(text: str) -> Series:
    return wrap(_native.restore(text, budget()))


class Series(Algebra):
    """A rational series, held as a weighted automaton. It never changes, and prints as a `.wa` block.

    `f("abba")` is the value of a word, and `f[n]` the term at a number. The operators are those of `.wa` text:
    `+`, `-`, `*` (Cauchy), `&` (Hadamard), `**`, and `==`, which is proved on all words.

    `timeout` is in seconds, by default `wa.limits.timeout`. `certificate` names a file to write for `wa.verify`.
    """

    def __init__(self, native: _native.Series) -> None:
        """Use `wa.open`, `wa.parse` or `wa.from_matrices`."""
        self._native = native

    def _derived(self, native: _native.Series, *others: Algebra) -> Series:
        return wrap(native, self, *others)

    @property
    def name(self) -> str:
        """The name that it has in generated text."""
        return self._native.name()

    @property
    def alphabet(self) -> list[Letter]:
        """The letters. Digits are integers, and a letter of several tracks is a tuple."""
        return [from_tracks(tracks) for tracks in self._native.alphabet()]

    @property
    def states(self) -> list[str]:
        """The names of the states."""
        return self._native.states()

    @property
    def dimension(self) -> int:
        """The size of the linear representation, as it stands."""
        return self._native.dimension()

    @property
    def field(self) -> str | None:
        """The number field of the weights, such as "Q(r) where r^2 = 2", or None for Q."""
        return self._native.field()

    @property
    def numeration(self) -> str | tuple[str | None, ...] | None:
        """The system of all tracks, or one for each if they differ."""
        tracks = self._native.numeration()
        return tuple(tracks) if len(set(tracks)) > 1 else next(iter(tracks), None)

    def matrices(self) -> Matrices:
        """The row, each letter's matrix and the column, as `wa.from_matrices` takes them."""
        initial, matrices, final = self._native.matrices()
        return Matrices(initial, dict(zip(self.alphabet, matrices, strict=True)), final)

    def analyze(
        self,
        *,
        front: bool = False,
        explain: bool = False,
        certificate: File | None = None,
        timeout: float | None = None,
    ) -> Report:
        """The minimal dimension, the registers needed and the hulls. Out of time, it gives proved bounds.

        `front` adds the optimal pairs of states and registers, and `explain` the reasons for each bound.
        """
        text, proof = self._native.analyze((bool(front), bool(explain), certificate is not None), budget(timeout))
        save_proof(certificate, proof)
        return read_report(self.name, text)

    def hull(
        self, *, affine: bool = False, length: int | None = None, as_written: bool = False, timeout: float | None = None
    ) -> Hull:
        """The hull of the minimal WA. With `length`, an invariant inside every one of at most so many components.

        With `as_written`, the hull of the automaton as it stands. For a CRA, that of the registers in each state.
        """
        if as_written and length is not None:
            raise ValueError("length is for the minimal WA, so it does not go with as_written")
        most = None if length is None else natural(length, "length", least=1)
        return Hull(self._native.hull(bool(affine), most, bool(as_written), budget(timeout)))

    def compare(
        self, other: Series, *, sequences: bool = False, certificate: File | None = None, timeout: float | None = None
    ) -> Difference | None:
        """A shortest word on which two series differ, or None if they are proved equal.

        With `sequences`, it compares f[n] by number, whatever the digit orders, and gives the least n.
        """
        if not isinstance(other, Series):
            raise TypeError(f"expected a series, not {type(other).__name__}")
        compared = self._native.compare(other._native, bool(sequences), certificate is not None, budget(timeout))
        difference, only_as_words, warnings, proof = compared
        warn(warnings)
        save_proof(certificate, proof)
        if difference is None:
            return None
        place, word, numbers, left, right = difference
        letters = None if word is None else [from_tracks(tracks) for tracks in word]
        index = None if numbers is None else numbers[0] if len(numbers) == 1 else tuple(numbers)
        return Difference(place, letters, index, left, right, only_as_words)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Series):
            return self.compare(other) is None
        constant = self._operand(other)
        if constant is None:
            return NotImplemented
        # A number has no alphabet, which is no cause for a warning.
        return self._native.compare(constant._native, False, False, budget())[0] is None

    def _form(
        self, form: str, certificate: File | None, timeout: float | None, most: _native.Size = (None, None)
    ) -> Series:
        native, least, proof = self._native.convert(form, most, certificate is not None, budget(timeout))
        save_proof(certificate, proof)
        series = self._derived(native)
        if isinstance(series, Cra) and least:
            series.least = Least(*least)
        return series

    def convert(
        self,
        to: str,
        *,
        of: str | None = None,
        states: int | None = None,
        registers: int | None = None,
        certificate: File | None = None,
        timeout: float | None = None,
    ) -> str:
        """The text that `wa convert` prints.

        `to` is a form, such as "minimal-wa" or "linear-cra". `wa convert --help` lists them all.
        Or it is a format, for the form `of`: "mpl", "walnut", "sage", "daut", "json", "dot", "tikz" or "latex".
        """
        text, warnings, proof = self._native.write(
            (to, of), size(states, registers), certificate is not None, budget(timeout)
        )
        warn(warnings)
        save_proof(certificate, proof)
        return text

    def to_wa(self) -> Series:
        """A WA, not minimized."""
        return self._form("wa", None, None)

    def minimize(self, *, certificate: File | None = None, timeout: float | None = None) -> Series:
        """A WA of the least dimension."""
        return self._form("minimal-wa", certificate, timeout)

    def determinize(self, *, certificate: File | None = None, timeout: float | None = None) -> Series:
        """A WA with at most one run on each word. Raises `ImpossibleError` if there is none."""
        return self._form("sequential", certificate, timeout)

    def disambiguate(self, *, certificate: File | None = None, timeout: float | None = None) -> Series:
        """A WA with at most one accepting run on each word. Raises `ImpossibleError` if there is none."""
        return self._form("unambiguous", certificate, timeout)

    def to_cra(
        self,
        *,
        affine: bool = False,
        states: int | None = None,
        registers: int | None = None,
        certificate: File | None = None,
        timeout: float | None = None,
    ) -> Cra:
        """A CRA with the fewest registers and then the fewest states found, or with at most so many of each.

        Raises `ImpossibleError` if there is none. Its `least` says what is proved about its size.
        """
        cra = self._form("affine-cra" if affine else "linear-cra", certificate, timeout, size(states, registers))
        assert isinstance(cra, Cra)
        return cra

    def to_additive_cra(self, *, certificate: File | None = None, timeout: float | None = None) -> Cra:
        """A CRA with the fewest registers among those whose updates are `X := Y + c` and whose outputs are `X + c`.

        Raises `ImpossibleError` if there is none.
        """
        cra = self._form("additive-cra", certificate, timeout)
        assert isinstance(cra, Cra)
        return cra

    def to_sequence(self, *, timeout: float | None = None) -> Series:
        """The minimal WA with the same f[n] that ignores leading zeros. Its dimension is the sequence's rank."""
        return self._derived(self._native.to_sequence(budget(timeout)))

    def recurrences(self, *, certificate: File | None = None, timeout: float | None = None) -> str:
        """Rules such as f[2*n + 1] = f[n] + f[n + 1] that define a sequence in base k, as a `sequence` block."""
        return self.convert("recurrences", certificate=certificate, timeout=timeout)

    def formula(self, pattern: str, *, timeout: float | None = None) -> Formula:
        """The recurrence and the closed form of the values along a pattern such as "1 0^k 1"."""
        return Formula(*self._native.formula(pattern, budget(timeout)))

    def is_bounded(self, *, timeout: float | None = None) -> Boundedness:
        """Whether a sequence of integers is bounded, with the values that it takes or a pattern that grows."""
        return Boundedness(*self._native.boundedness(budget(timeout)))

    def to_sage(self, *, words: bool = False) -> Any:  # noqa: ANN401
        """Sage's `RegularSequence` for a sequence in base k. For any other, or with `words`, a `RecognizableSeries`."""
        from ._sage import to_sage

        return to_sage(self, words)

    def _summary(self) -> str:
        systems = self._native.numeration()
        numbers = f", in {' '.join(system or 'none' for system in systems)}" if any(systems) else ""
        return f"{self.name}: dimension {self.dimension}, alphabet of {len(self.alphabet)}{numbers}"

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return str(self).rstrip() if _display.is_small(self) else f"<wa.{type(self).__name__} {self._summary()}>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return _display.bundle(self)

    def __reduce__(self) -> tuple[object, ...]:
        if system := self._native.redefined_system():
            raise pickle.PicklingError(f"a pickle holds only the name {system}, and a custom base redefines it here")
        return restore, (self.convert("json"),)


class Least(NamedTuple):
    """What is proved about the size of a generated CRA, among those of its class."""

    #: No CRA has fewer registers.
    registers: bool
    #: No CRA with so many states has fewer registers.
    registers_for_states: bool
    #: No CRA with so many registers has fewer states.
    states: bool


class Expression(NamedTuple):
    """A sum of multiples of registers, plus a constant. Registers with the coefficient 0 are left out."""

    coefficients: dict[str, Number]
    constant: Number


class Transition(NamedTuple):
    """The next state, and each register's new value in terms of the old ones."""

    target: str
    updates: dict[str, Expression]


class Cra(Series):
    """A series that is held as a cost register automaton: deterministic, with registers."""

    #: None unless `to_cra` built it.
    least: Least | None = None

    @cached_property
    def _parts(self) -> _native.CraParts:
        parts = self._native.cra()
        assert parts is not None
        return parts

    def _expression(self, update: _native.Update) -> Expression:
        terms = zip(self.registers, update[0], strict=True)
        return Expression({register: factor for register, factor in terms if factor != 0}, update[1])

    @property
    def registers(self) -> list[str]:
        """The names of the registers."""
        return list(self._parts[0])

    @property
    def start(self) -> str:
        """The initial state."""
        return self.states[self._parts[1]]

    @property
    def initial(self) -> dict[str, Number]:
        """The first value of each register."""
        return dict(zip(self.registers, self._parts[2], strict=True))

    @cached_property
    def transitions(self) -> dict[tuple[str, Letter], Transition]:
        """The transition of each state on each letter."""
        states, alphabet, found = self.states, self.alphabet, {}
        for state, row in zip(states, self._parts[3], strict=True):
            for letter, (target, updates) in zip(alphabet, row, strict=True):
                expressions = dict(zip(self.registers, map(self._expression, updates), strict=True))
                found[state, letter] = Transition(states[target], expressions)
        return found

    @cached_property
    def outputs(self) -> dict[str, Expression]:
        """The value of a word that ends in each state."""
        return dict(zip(self.states, map(self._expression, self._parts[4]), strict=True))

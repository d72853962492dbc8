"""A series' values, and the operations that make one series from others."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _native
from ._errors import InvalidError
from ._native import Series as Native
from ._numbers import Number, Reader, index, is_number
from ._options import Letter, Numeration, budget, natural, systems, to_tracks, track_numbers

if TYPE_CHECKING:
    from ._series import Series

    Operation = Callable[[Native, Native, tuple[float, int | None]], Native]

#: A longer slice would not fit in memory.
MOST_TERMS = 10**8


class Algebra:
    """The half of `Series` that needs no analysis. No result is minimized."""

    _native: Native

    # Without these, Python would iterate over f[0], f[1], ... for ever, and numpy would take over `2 * f`.
    __iter__ = None
    __array_ufunc__ = None

    def _derived(self, native: Native, *others: Algebra) -> Series:
        raise NotImplementedError

    def __call__(self, word: str | Iterable[Letter] = "") -> Number:
        """The value of a word: text such as "abba" or "1 (1 0)^3", or a list of letters."""
        if isinstance(word, str):
            return self._native.evaluate(word, budget())
        if isinstance(word, numbers.Number):
            raise InvalidError(f"round brackets take a word, as in f('{word}'). The term at a number is f[{word}]")
        return self._native.evaluate_letters([to_tracks(letter) for letter in word], budget())

    @overload
    def __getitem__(self, n: slice) -> list[Number]: ...
    @overload
    def __getitem__(self, n: SupportsIndex | tuple[SupportsIndex, ...]) -> Number: ...
    def __getitem__(self, n: slice | SupportsIndex | tuple[SupportsIndex, ...]) -> Number | list[Number]:
        """The term f[n], or f[m, n] with two tracks, or the list f[a:b]. The series needs a numeration system."""
        if not isinstance(n, slice):
            return self._native.at([index(part) for part in (n if isinstance(n, tuple) else (n,))], budget())
        if n.stop is None:
            raise InvalidError("a sequence has no last term, so a slice needs an end, as in f[:20]")
        indices = range(index(n.start or 0), index(n.stop), 1 if n.step is None else index(n.step))
        if indices[MOST_TERMS:]:
            raise InvalidError(f"a slice has at most {MOST_TERMS} terms")
        return self._native.terms(indices.start, indices.step, len(indices), budget())

    def first_words(self, count: int = 16, *, timeout: float | None = None) -> dict[str, Number]:
        """The first words and their values, by length and then in the order of the alphabet."""
        return dict(self._native.words(natural(count, "count"), budget(timeout)))

    def _operand(self, other: object) -> Algebra | None:
        """A number is the series that has it on the empty word, and 0 elsewhere."""
        if isinstance(other, Algebra):
            return other
        if not is_number(other):
            return None
        reader = Reader()
        weight = reader.number(other)
        return self._derived(_native.from_matrices([1], [], [weight], reader.field))

    def _join(self, operation: Operation, other: object) -> Series:
        operand = self._operand(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._derived(operation(self._native, operand._native, budget()), operand)

    def _scaled(self, factor: object) -> Series:
        if not is_number(factor):
            return NotImplemented  # type: ignore[no-any-return]
        reader = Reader()
        weight = reader.number(factor)
        return self._derived(self._native.scaled(weight, reader.field, budget()))

    def __add__(self, other: Series | Number) -> Series:
        """The sum on each word. As in `.wa` text, a number adds to the empty word alone."""
        return self._join(Native.sum, other)

    def __radd__(self, other: Number) -> Series:
        # `sum` starts from 0, which should cost no state.
        return self._derived(self._native) if type(other) is int and other == 0 else self + other

    def __neg__(self) -> Series:
        return self._scaled(-1)

    def __sub__(self, other: Series | Number) -> Series:
        operand = self._operand(other)
        return NotImplemented if operand is None else self + -operand

    def __rsub__(self, other: Number) -> Series:
        return -self + other

    def __mul__(self, other: Series | Number) -> Series:
        """A multiple, or with another series the Cauchy product."""
        return self._join(Native.product, other) if isinstance(other, Algebra) else self._scaled(other)

    def __rmul__(self, other: Number) -> Series:
        return self._scaled(other)

    def __truediv__(self, other: int | Fraction) -> Series:
        if not is_number(other):
            return NotImplemented
        reader = Reader()
        weight = reader.number(other)
        inverse = (
            f"1/({weight})" if isinstance(weight, str) else weight[::-1] if isinstance(weight, tuple) else (1, weight)
        )
        return self._derived(self._native.scaled(inverse, reader.field, budget()))

    def __and__(self, other: Series) -> Series:
        """The Hadamard product, which multiplies the values on each word."""
        return self._join(Native.hadamard, other) if isinstance(other, Algebra) else NotImplemented

    def __pow__(self, exponent: SupportsIndex) -> Series:
        """A power for the Cauchy product."""
        return self._derived(self._native.power(natural(exponent, "an exponent"), budget()))

    def star(self, *, timeout: float | None = None) -> Series:
        """1 + f + f * f + ..., for a series that is 0 on the empty word."""
        return self._derived(self._native.star(budget(timeout)))

    def mirror(self) -> Series:
        """The series on reversed words. Its digit order turns too, so f[n] stays."""
        return self._derived(self._native.mirror())

    def rename(self, letters: Mapping[Any, Letter], *, timeout: float | None = None) -> Series:
        """Replaces each key by its value, all at once. Words that become equal add their values."""
        old, new = ([to_tracks(letter) for letter in side] for side in (letters.keys(), letters.values()))
        return self._derived(self._native.rename(old, new, budget(timeout)))

    def count(self, *tracks: int, timeout: float | None = None) -> Series:
        """Sums over the numerals on these tracks, numbered from 1."""
        return self._derived(self._native.count(track_numbers(tracks), budget(timeout)))

    def permute(self, *order: int, timeout: float | None = None) -> Series:
        """The new track i is the old track `order[i - 1]`, numbered from 1."""
        return self._derived(self._native.permute(track_numbers(order), budget(timeout)))

    def swap(self, first: int, second: int, *, timeout: float | None = None) -> Series:
        """Exchanges two tracks, numbered from 1."""
        first, second = track_numbers([first, second])
        return self._derived(self._native.swap(first, second, budget(timeout)))

    def with_numeration(self, numeration: Numeration) -> Series:
        """The same automaton, read in a system such as "msd_fib". A custom base is looked up from the working folder."""
        return self._derived(self._native.with_numeration(systems(numeration), budget()))

    def named(self, name: str) -> Series:
        """The same series under another name, which generated text uses."""
        return self._derived(self._native.named(name))

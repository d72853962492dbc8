"""Exact numbers, vectors and matrices, from Python, Sage, sympy and numpy."""

import numbers
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import InexactError, InvalidError


@dataclass(frozen=True)
class Algebraic:
    """An irrational element of a number field. It prints as a `.wa` weight."""

    #: Such as "Q(r) where r^2 = 2".
    field: str
    text: str
    #: On the powers of the field's generator, from the constant up.
    coefficients: tuple[Fraction, ...]

    def __repr__(self) -> str:
        return self.text


def _algebraic(field: str, text: str, coefficients: list[Fraction]) -> Algebraic:
    """For the native part."""
    return Algebraic(field, text, tuple(coefficients))


#: What is returned. Outside number fields it is an int or a Fraction.
Number: TypeAlias = int | Fraction | Algebraic
#: What the native part takes: an integer of one machine word, a numerator and a denominator, or an expression.
Weight: TypeAlias = int | tuple[int, int] | str


class Reader:
    """Turns numbers into weights, and notes the one field that they lie in."""

    def __init__(self, field: str | None = None) -> None:
        self.field = field
        self.sage_field: Any = None

    def number(self, number: Any) -> Weight:  # noqa: ANN401
        if type(number) is int:
            return number if number.bit_length() < 64 else (number, 1)
        if isinstance(number, str):
            return number
        if isinstance(number, Algebraic):
            self.enter(number.field)
            return number.text
        if isinstance(number, numbers.Rational):
            # In Sage these two are methods.
            top, bottom = (part() if callable(part) else part for part in (number.numerator, number.denominator))
            return int(top), int(bottom)
        if isinstance(number, Decimal) and number.is_finite():
            return number.as_integer_ratio()
        if is_in_sage_field(number):
            return self.sage_number(number)
        raise InexactError(refusal(number))

    def enter(self, field: str) -> None:
        if self.field not in (None, field):
            raise InvalidError(f"the weights lie in different fields: {self.field}, and {field}")
        self.field = field

    def sage_number(self, number: Any) -> str:  # noqa: ANN401
        parent = number.parent()
        generator = parent.variable_name()
        if parent is not self.sage_field:
            self.enter(f"Q({generator}) where {polynomial(parent.polynomial().monic().list(), generator)} = 0")
            self.sage_field = parent
        return polynomial(number.list(), generator)

    def vector(self, vector: object) -> list[Weight]:
        """A list, or a matrix with one row or one column."""
        entries = items(vector)
        if entries and all(map(is_list, entries)):
            rows = [items(row) for row in entries]
            if len(rows) > 1 and any(len(row) != 1 for row in rows):
                raise InvalidError("expected a vector, and this is a matrix")
            entries = [entry for row in rows for entry in row]
        return [self.number(entry) for entry in entries]

    def matrix(self, matrix: object) -> list[list[Weight]]:
        return [[self.number(entry) for entry in items(row)] for row in items(matrix)]


def is_in_sage_field(number: Any) -> bool:  # noqa: ANN401
    """Whether it is an element of one of Sage's absolute number fields."""
    parent: Any = number.parent() if callable(getattr(number, "parent", None)) else None
    return hasattr(parent, "absolute_polynomial") and hasattr(parent, "is_absolute") and bool(parent.is_absolute())


def is_number(value: object) -> bool:
    """Whether an operator should take it for a number, if only to refuse it with the reason."""
    return isinstance(value, numbers.Number | Algebraic) or is_in_sage_field(value)


def polynomial(coefficients: Iterable[object], variable: str) -> str:
    return " + ".join(f"({coefficient})*{variable}^{power}" for power, coefficient in enumerate(coefficients))


def refusal(number: object) -> str:
    if isinstance(number, numbers.Complex):
        return (
            f"{number!r} is a float, which holds a rounded value, and every result would be about that one: "
            "write an int, a Fraction or a string such as '0.1', and give numpy arrays dtype=int or dtype=object"
        )
    return (
        f"{number!r} of type {type(number).__name__} is no rational number. "
        "For a number field, pass field='Q(r) where r^2 = 2' and write weights such as 'r + 1'"
    )


def is_list(value: object) -> bool:
    # Sage's polynomials and algebraic numbers are `Iterable`, and its vectors are not.
    if hasattr(value, "base_ring"):
        return hasattr(value, "nrows") or hasattr(value, "dot_product")
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def items(value: Any) -> list[Any]:  # noqa: ANN401
    """The rows of a matrix, or the entries of a vector."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping | set) or not is_list(value):
        raise InvalidError(f"expected a list, a vector or a matrix, not {type(value).__name__}")
    return list(value)


def index(number: Any) -> int:  # noqa: ANN401
    try:
        return operator.index(number)
    except TypeError:
        raise InexactError(f"square brackets take a whole number, not {number!r}. A word goes in round ones") from None

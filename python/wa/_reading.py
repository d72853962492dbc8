"""The ways to come by a series, and to check a text."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import Error, InvalidError
from ._numbers import Reader, index, items
from ._options import File, Numeration, budget, save_proof, systems, to_tracks, track_numbers
from ._results import Checked, Message
from ._series import Series, wrap


@contextmanager
def reading(
    source: File | bytes,
    name: str | None = None,
    format: str | None = None,
    count: int | Iterable[int] = (),
    numeration: Numeration | None = None,
) -> Iterator[_native.Input]:
    """The input for a path or for a text's bytes. An error names the file."""
    try:
        yield _native.Input(source, name, format, track_numbers(count), systems(numeration))
    except Error as error:
        if not isinstance(source, bytes):
            error.args = (f"{os.fspath(source)}: {error}",)
        raise


def encoded(text: str | bytes) -> bytes:
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected a text, not {type(text).__name__}. `wa.open` reads a path")
    return text if isinstance(text, bytes) else text.encode()


def open(
    path: File,
    name: str | None = None,
    *,
    format: str | None = None,
    count: int | Iterable[int] = (),
    numeration: Numeration | None = None,
    timeout: float | None = None,
) -> Series:
    """Reads a file in any format that the command line reads, with its imports.

    `name` picks one automaton of several, `format` is `--from`, and `count` sums over tracks, numbered from 1.
    """
    with reading(os.fsdecode(path), name, format, count, numeration) as source:
        native = source.series(budget(timeout))
    return wrap(native)


def parse(
    text: str | bytes,
    name: str | None = None,
    *,
    format: str | None = None,
    count: int | Iterable[int] = (),
    numeration: Numeration | None = None,
    timeout: float | None = None,
) -> Series:
    """As `open`, for a text. Its imports start from the working folder."""
    with reading(encoded(text), name, format, count, numeration) as source:
        native = source.series(budget(timeout))
    return wrap(native)


def open_all(path: File, *, timeout: float | None = None) -> dict[str, Series]:
    """Every automaton of a file, by name."""
    with reading(os.fsdecode(path)) as source:
        natives = source.all(budget(timeout))
    return {native.name(): wrap(native) for native in natives}


def from_matrices(
    initial: Any,  # noqa: ANN401
    matrices: Mapping[Any, Any] | Iterable[Any],
    final: Any,  # noqa: ANN401
    *,
    numeration: Numeration | None = None,
    field: str | None = None,
    name: str = "series",
) -> Series:
    """The series whose value on a word is `initial` × its letters' matrices × `final`.

    `matrices` maps letters to matrices, or lists those of the digits 0, 1 and so on. Vectors and matrices are lists,
    or those of Sage, sympy or numpy. An entry is an exact number, or a string such as "1/3". With a `field` such as
    "Q(r) where r^2 = 2", a string may use its generator. A float raises `InexactError`.
    """
    reader = Reader(field)
    # Sage's families have keys without being mappings.
    table: Any = matrices if hasattr(matrices, "keys") else dict(enumerate(items(matrices)))
    letters = [(to_tracks(letter), reader.matrix(table[letter])) for letter in table.keys()]  # noqa: SIM118
    row, column = reader.vector(initial), reader.vector(final)
    series = wrap(_native.from_matrices(row, letters, column, reader.field).named(name))
    return series.with_numeration(numeration) if numeration else series


def natives(given: Mapping[str, Series]) -> list[tuple[str, _native.Series]]:
    for name, series in given.items():
        if not isinstance(series, Series):
            raise InvalidError(f"`{name}` must be a series, not {type(series).__name__}")
    return [(name, series._native) for name, series in given.items()]


def define(text: str, /, *, timeout: float | None = None, **given: Series) -> Series:
    """The last series that `.wa` text defines, where each keyword names a series. This reaches the whole language.

    >>> f = define("let f[n] = n^2 as msd_2")
    >>> define("let d[n] = f[n + 1] - f[n]", f=f)[:4]
    [1, 3, 5, 7]
    """
    return wrap(_native.define(text, natives(given), budget(timeout)))


def prove(claim: str, /, *, timeout: float | None = None, **given: Series) -> bool:
    """Proves a claim that is written as after `assert`, and returns True.

    A false one raises `ImpossibleError`, with the least counterexample.

    >>> prove("f[2*n] == 4*f[n]", f=define("let f[n] = n^2 as msd_2"))
    True
    """
    _native.prove(claim, natives(given), budget(timeout))
    return True


def check(
    path: File | None = None,
    *,
    text: str | bytes | None = None,
    format: str | None = None,
    certificate: File | None = None,
    timeout: float | None = None,
) -> Checked:
    """The editor's diagnostics on a file or on a `text`, with every claim decided.

    The certificate is written if all of them hold.
    """
    if path is not None and text is None:
        source: str | bytes = os.fsdecode(path)
    elif path is None and text is not None:
        source = encoded(text)
    else:
        raise InvalidError("give either a path or text=...")
    with reading(source, format=format) as given:
        messages, has_errors, unsettled, proof = given.check(certificate is not None, budget(timeout))
    save_proof(certificate, proof)
    return Checked([Message(*parts) for parts in messages], has_errors, unsettled)


def format(text: str) -> str:
    """`.wa` text as `wa fmt` writes it."""
    formatted = _native.format(text)
    if formatted is None:
        errors = [message for message in check(text=text, format="wa").messages if message.severity == "error"]
        raise InvalidError(str(errors[0]).removeprefix("error: ") if errors else "the text has a syntax error")
    return formatted


@dataclass(frozen=True, repr=False, eq=False)
class Conjecture:
    """A series that fits some terms. It is NOT proved to give any others."""

    series: Series
    #: The number of terms that determined it.
    fitted: int
    #: The number of other terms, all of which it got right.
    predicted: int
    #: The `.wa` block, under a comment that calls it a conjecture.
    text: str

    def __repr__(self) -> str:
        return self.text.rstrip()


def guess(
    terms: Iterable[Any] | File,
    numeration: str,
    *,
    first: int | None = None,
    column: int | str | None = None,
    name: str | None = None,
    timeout: float | None = None,
) -> Conjecture:
    """Conjectures a sequence from its terms: a list, or the path of a list or of a table of n and values.

    A list starts at n = `first`, or else at 0. `column` picks the terms of a table, by number from 1 or by name.
    With too few terms left over to test the conjecture, it raises `UnsettledError`.
    """
    start = None if first is None else index(first)
    # The offset of a file is a signed machine word, and that of a list an unsigned one.
    bits = 63 if isinstance(terms, str | os.PathLike) else 64
    if start is not None and not 0 <= start < 2**bits:
        raise InvalidError(f"the first index must lie between 0 and 2^{bits} - 1")
    if isinstance(terms, str | os.PathLike):
        with reading(os.fsdecode(terms), name, numeration=numeration) as source:
            guessed = source.guess(start, None if column is None else str(column), budget(timeout))
    elif column is None:
        guessed = _native.guess(Reader().vector(terms), start or 0, numeration, name, budget(timeout))
    else:
        raise InvalidError("only a file has columns")
    return Conjecture(wrap(guessed[0]), *guessed[1:])

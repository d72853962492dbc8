"""To and from Sage's `RecognizableSeries` and `RegularSequence`."""

import contextlib
import importlib
from typing import Any

from ._errors import InvalidError, warn
from ._options import budget
from ._reading import from_matrices
from ._series import Series


def to_sage(series: Series, words: bool) -> Any:  # noqa: ANN401
    # The distributions of Sage on PyPI load their parts in a working order only through these.
    for module in ("passagemath_combinat", "passagemath_modules"):
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    # The export's script, in which every name is a quoted string, is the one place that knows Sage's conventions.
    script = series._native.write(("sage", None), (None, None), False, budget())[0]
    defined: dict[str, Any] = {}
    exec(script, defined)  # noqa: S102
    if "sequence" in defined and not words:
        return defined["sequence"]
    if series.numeration and not words:
        warn([f"Sage has no place for the numeration {series.numeration}, so this is a series on words"])
    return defined["series"]


def from_sage(series: Any, *, name: str = "series") -> Series:  # noqa: ANN401
    """The series of a `RecognizableSeries`, or of a `RegularSequence`.

    Sage reads a number from its least significant digit, so a k-regular sequence gets the system "lsd_k".
    `mirror` then gives the same sequence in "msd_k".
    """
    if not all(hasattr(series, part) for part in ("left", "mu", "right", "parent")):
        raise InvalidError(f"expected a RecognizableSeries or a RegularSequence, not {type(series).__name__}")
    base = getattr(series.parent(), "k", None)
    numeration = None if base is None else f"lsd_{base}"
    return from_matrices(series.left, series.mu, series.right, numeration=numeration, name=name)

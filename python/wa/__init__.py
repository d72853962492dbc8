"""Weighted automata, regular sequences and cost register automata. Every figure is proved.

>>> import wa
>>> f = wa.parse("let f = (4 * 'a a')^*")
>>> f("aaaa")
16
>>> f.analyze().linear.registers.min
1
>>> g = wa.from_matrices([1, 0], {0: [[1, 0], [0, 2]], 1: [[1, 1], [0, 2]]}, [0, 1], numeration="msd_2")
>>> g[12], (g + g).minimize().dimension
(12, 2)

`Series` has the operations and the questions. Long work lets other threads run, and Ctrl-C stops it.
"""

from ._errors import Error, ImpossibleError, InexactError, InternalError, InvalidError, SeriesWarning, UnsettledError
from ._native import VERSION
from ._numbers import Algebraic, Number
from ._options import Letter, Limits, limits
from ._reading import Conjecture, check, define, from_matrices, guess, open_all, parse, prove
from ._reading import format as format
from ._reading import open as open
from ._results import (
    Boundedness,
    Bounds,
    Checked,
    ClassReport,
    Component,
    Difference,
    Formula,
    Front,
    Hull,
    HullSize,
    Matrices,
    Message,
    Reason,
    Report,
)
from ._sage import from_sage
from ._series import Cra, Expression, Least, Series, Transition

__version__ = VERSION

# Without `open` and `format`, so that `from wa import *` leaves Python's own alone.
__all__ = [
    "Algebraic",
    "Boundedness",
    "Bounds",
    "Checked",
    "ClassReport",
    "Component",
    "Conjecture",
    "Cra",
    "Difference",
    "Error",
    "Expression",
    "Formula",
    "Front",
    "Hull",
    "HullSize",
    "ImpossibleError",
    "InexactError",
    "InternalError",
    "InvalidError",
    "Least",
    "Letter",
    "Limits",
    "Matrices",
    "Message",
    "Number",
    "Reason",
    "Report",
    "Series",
    "SeriesWarning",
    "Transition",
    "UnsettledError",
    "check",
    "define",
    "from_matrices",
    "from_sage",
    "guess",
    "limits",
    "open_all",
    "parse",
    "prove",
]

# Tracebacks should name the errors as users catch them.
for _error in (Error, ImpossibleError, InexactError, InternalError, InvalidError, SeriesWarning, UnsettledError):
    _error.__module__ = __name__

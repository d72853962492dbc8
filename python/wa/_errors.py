"""Errors, one for each exit status of the command line, and warnings."""

import re
import sys
import warnings
from collections.abc import Iterable

#: The engine's advice names the command line's flags, which are keywords here.
KEYWORDS = {"name": "name", "from": "format", "numeration": "numeration"}
FLAG = re.compile(rf"`--({'|'.join(KEYWORDS)}) (\w+)`")


class Error(Exception):
    """There is no answer. `status` is the exit status that the command line would give."""

    status: int

    def __init__(self, message: str) -> None:
        super().__init__(FLAG.sub(lambda flag: f'`{KEYWORDS[flag[1]]}="{flag[2]}"`', message))


class ImpossibleError(Error):
    """A proved no: there is no such automaton, or a claim is false."""

    status = 1


class InvalidError(Error, ValueError):
    """The input is faulty. The message names the place and the cause."""

    status = 2


class InexactError(InvalidError, TypeError):
    """A weight is no exact number."""


class UnsettledError(Error):
    """A limit on time or size was reached first."""

    status = 3


class InternalError(Error):
    """A result failed its own check, so it is not given. Please report it."""

    status = 4


class SeriesWarning(UserWarning):
    """The result is right, and may not answer the question that was meant."""


def warn(messages: Iterable[str]) -> None:
    """Shows each message at the line that called into this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, SeriesWarning, stacklevel=level)

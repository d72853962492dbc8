"""The arguments that many functions share: limits, counts, systems, letters and certificates."""

import operator
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias

from ._errors import InvalidError, warn

#: A digit, a name, or a tuple of them for several tracks.
Letter: TypeAlias = int | str | tuple[int | str, ...]
#: One system such as "msd_2" for all tracks, or one for each, with None for a track that writes no number.
Numeration: TypeAlias = str | Iterable[str | None]
File: TypeAlias = str | os.PathLike[str]

#: The engine counts in machine words, and no size that it can handle comes near this.
LARGEST = 2**31 - 1
INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


@dataclass
class Limits:
    """What a call may use, unless it has a `timeout` of its own. Change them in `wa.limits`."""

    #: In seconds. `math.inf` means no limit.
    timeout: float = 60
    #: The bytes for a hull or a basis. None means the command line's default.
    memory: int | None = None


limits = Limits()


def budget(timeout: float | None = None) -> tuple[float, int | None]:
    seconds = float(limits.timeout if timeout is None else timeout)
    if not seconds > 0:
        raise InvalidError(f"a timeout is a positive number of seconds, not {seconds}")
    return seconds, None if limits.memory is None else operator.index(limits.memory)


def natural(number: SupportsIndex, what: str, least: int = 0) -> int:
    whole = operator.index(number)
    if not least <= whole <= LARGEST:
        raise InvalidError(f"{what} must lie between {least} and {LARGEST}")
    return whole


def size(states: int | None, registers: int | None) -> tuple[int | None, int | None]:
    states, registers = (None if most is None else natural(most, "a size") for most in (states, registers))
    return states, registers


def track_numbers(tracks: SupportsIndex | Iterable[SupportsIndex]) -> list[int]:
    several = tracks if isinstance(tracks, Iterable) else [tracks]
    return [natural(track, "a track's number", least=1) for track in several]


def systems(numeration: Numeration | None) -> list[str]:
    if isinstance(numeration, str):
        return numeration.split()
    return ["none" if system is None else system for system in numeration or []]


def to_tracks(letter: Any) -> list[str]:  # noqa: ANN401
    parts = letter if isinstance(letter, tuple | list) and letter else [letter]
    try:
        return [part if isinstance(part, str) else str(operator.index(part)) for part in parts]
    except TypeError:
        raise InvalidError(f"a letter is an integer, a string or a tuple of them, not {letter!r}") from None


def from_tracks(tracks: list[str]) -> Letter:
    parts = tuple(int(name) if INTEGER.fullmatch(name) else name for name in tracks)
    return parts[0] if len(parts) == 1 else parts


def save_proof(path: File | None, proof: tuple[str, list[str]] | None) -> None:
    if path is not None and proof is not None:
        text, left_out = proof
        Path(path).write_text(text, encoding="utf-8")
        warn(left_out)

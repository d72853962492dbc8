"""Pictures and tables for notebooks. Whatever a user's name holds stays text."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._series import Series

#: Larger drawings and matrices cannot be read on a screen.
MOST_STATES = 40
MOST_LETTERS = 32
GRAPHVIZ_SECONDS = 5

BRACKETS = (
    "display:inline-grid;gap:0 .8em;padding:.1em .5em;text-align:right;border:solid;border-width:0 1px;"
    "border-radius:.5em"
)


def table(rows: Iterable[Iterable[str]], caption: str) -> str:
    def line(row: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<td style="text-align:left">{escape(cell)}</td>' for cell in row) + "</tr>"

    return f"<table><caption>{escape(caption)}</caption>{''.join(map(line, rows))}</table>"


def is_small(series: Series) -> bool:
    return series.dimension <= MOST_STATES and len(series.alphabet) <= MOST_LETTERS


def bundle(series: Series) -> dict[str, str]:
    """A drawing where Graphviz is installed, or else the matrices."""
    if not is_small(series):
        return {}
    svg = drawing(series)
    return {"image/svg+xml": svg} if svg else {"text/html": matrices(series)}


def drawing(series: Series) -> str | None:
    program = shutil.which("dot")
    if program is None:
        return None
    # Its lines are black, which a dark theme would hide.
    source = series.convert("dot").replace("\n  bgcolor=transparent\n", "\n  bgcolor=white\n", 1)
    try:
        command = [program, "-Tsvg"]
        svg = subprocess.check_output(command, input=source, encoding="utf-8", timeout=GRAPHVIZ_SECONDS)
    except (OSError, subprocess.SubprocessError):
        return None
    return svg[svg.find("<svg") :]


def matrices(series: Series) -> str:
    def matrix(name: str, rows: Sequence[Sequence[object]]) -> str:
        cells = "".join(f"<span>{escape(str(entry))}</span>" for row in rows for entry in row)
        columns = f"grid-template-columns:repeat({len(rows[0]) if rows else 1},auto)"
        grid = f'<span style="{BRACKETS};{columns}">{cells}</span>'
        return f'<span style="display:inline-flex;align-items:center;gap:.4em">{escape(name)} = {grid}</span>'

    initial, by_letter, final = series.matrices()
    parts = [matrix("λ", [initial])]
    for letter, rows in by_letter.items():
        tracks = letter if isinstance(letter, tuple) else (letter,)
        parts.append(matrix(f"μ({', '.join(map(str, tracks))})", rows))
    parts.append(matrix("ρ", [[entry] for entry in final]))
    layout = "display:flex;flex-wrap:wrap;align-items:center;gap:.8em 2em"
    return f'<p>{escape(series._summary())}</p><div style="{layout}">{"".join(parts)}</div>'

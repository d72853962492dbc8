"""Prints the minimal dimension of a Walnut .mpl file. Runs inside the peer's virtual environment."""

import json
import re
import sys
from importlib import import_module
from pathlib import Path


def with_ratser(path: Path) -> int:
    with path.open() as file:
        return int(import_module("ratser.walimp").from_walnut(file).rank())


def with_sage(path: Path) -> int:
    """Sage has no reader for these files, so this one takes the dialect of Walnut 3 and later."""
    import_module("passagemath_combinat")
    sage = import_module("passagemath_modules")
    text = re.sub(r"#.*", "", path.read_text())
    arrays = {name: json.loads(body) for name, body in re.findall(r"(\w+) := (?:Vector\S+?|Matrix)\(([^)]*)\)", text)}
    left, right = (sage.vector(sage.QQ, arrays.pop(name)) for name in "vw")
    matrices = {name: sage.matrix(sage.QQ, rows) for name, rows in arrays.items()}
    for zero in re.findall(r"v := v\.(\w+)", text):
        for _ in range(len(left)):
            left *= matrices[zero]
    space = import_module("sage.combinat.recognizable_series").RecognizableSeriesSpace(sage.QQ, list(matrices))
    return int(space(matrices, left, right).minimized().dimension())


if __name__ == "__main__":
    print({"ratser": with_ratser, "sage": with_sage}[sys.argv[1]](Path(sys.argv[2])))

"""Times whole processes and prints Markdown tables."""

import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# A run that takes this long is not repeated: the noise is small beside it.
LONG_SECONDS = 5.0
REPEATS = 5


class Failure(Exception):
    """A measured program failed, timed out or gave a wrong answer."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str

    def cells(self) -> list[str]:
        return [duration(self.seconds), f"{self.megabytes:.0f} MB"]


def run_once(command: Sequence[str | Path], timeout: float) -> Run:
    # A child of this process would inherit Python's own peak memory. A child of GNU time does not.
    gnu_time = shutil.which("gtime") or shutil.which("time")
    if gnu_time is None:
        sys.exit("error: peak memory is measured with GNU time: install the package `time`")
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        with subprocess.Popen(
            [gnu_time, "-f", "%M", "-o", usage.name, *command],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                output, errors = process.communicate(timeout=timeout)
            except subprocess.TimeoutExpired:
                raise Failure(f"over {timeout:.0f} s") from None
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGKILL)
        seconds = time.perf_counter() - start
        if process.returncode != 0:
            print(errors[-2000:], file=sys.stderr)
            raise Failure(f"exit status {process.returncode}")
        return Run(seconds, int(usage.read()) * 1024 / 1e6, output)


def run(command: Sequence[str | Path], timeout: float) -> Run:
    """The median time and the highest peak memory of several runs."""
    runs = [run_once(command, timeout)]
    while len(runs) < REPEATS and runs[0].seconds < LONG_SECONDS:
        runs.append(run_once(command, timeout))
    return Run(statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs), runs[0].output)


def find_wa(given: Path | None) -> Path:
    """The given program, or else a release build of this checkout."""
    if given is not None:
        return given.resolve(strict=True)
    subprocess.run(["cargo", "build", "--release", "--locked", "--bin", "wa"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "wa"


def install(name: str, packages: Sequence[str]) -> Path:
    """The Python of a virtual environment that has the packages, outside the repository."""
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
    folder = Path(os.environ.get("WA_TOOLS", cache / "wa-tools")) / name
    python, done = folder / "bin" / "python", folder / ".installed"
    if not done.exists():
        print(f"Installing {name} in {folder}", file=sys.stderr)
        venv.create(folder, clear=True, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "-q", "--disable-pip-version-check", *packages], check=True)
        done.touch()
    return python


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.2f} s"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))

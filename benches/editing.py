"""The language server's latency and memory, as a client sees them."""

import math
import statistics
import time
from contextlib import closing
from pathlib import Path

import generate
from client import Client, settled, span
from measure import ROOT, Failure, duration, row, table

URI = "untitled:edited"
BUSY_URI = "untitled:busy"

# Beyond the default budget for typing, after which a hint no longer changes.
SETTLING_SECONDS = 2
KEYSTROKES = 100
KEYSTROKE_PAUSE_SECONDS = 0.05
BURSTS = 5
BURST_EDITS = 30
BURST_PAUSE_SECONDS = 0.02
# Beyond the pause after which the server gives memory back.
TIDYING_SECONDS = 3


def spread(seconds: list[float]) -> list[str]:
    ordered = sorted(seconds)
    figures = statistics.median(ordered), ordered[math.ceil(0.95 * len(ordered)) - 1], ordered[-1]
    return [duration(figure) if math.isfinite(figure) else "unsettled" for figure in figures]


def hints(wa: Path, folder: Path) -> None:
    """Each edit brings a text that the server has not seen. An unsettled hint counts as infinitely slow."""
    files = sorted(folder.glob("*.wa"))
    if not files:
        raise Failure(f"there is no .wa file in {folder}")
    table("From an edit to the settled hint", "Folder", "Files", "Unsettled", "Median", "95%", "Slowest")
    times = []
    with closing(Client(wa)) as client:
        for file in files:
            uri, text = file.resolve().as_uri(), file.read_text()
            client.open(uri, "")
            client.diagnostics(uri, 0)
            start = time.perf_counter()
            client.edit(uri, text)
            times.append(time.perf_counter() - start if client.settle(uri, SETTLING_SECONDS) else math.inf)
            client.send(method="textDocument/didClose", params={"textDocument": {"uri": uri}})
    row(folder.name, len(files), times.count(math.inf), *spread(times))


def type_errors(client: Client, text: str, busy: bool) -> list[float]:
    """Types and deletes a stray sign in the middle of the text, and waits each time for the verdict."""
    line = text.count("\n") // 2
    client.open(URI, text)
    client.open(BUSY_URI, "")
    client.diagnostics(URI, 0)
    times = []
    for stroke in range(KEYSTROKES):
        if busy:
            client.edit(BUSY_URI, generate.symmetric_group(11, scale=stroke + 1))
        time.sleep(KEYSTROKE_PAUSE_SECONDS)
        breaking = stroke % 2 == 0
        start = time.perf_counter()
        version = client.edit(URI, "@" if breaking else "", span((line, 0), (line, 0 if breaking else 1)))
        diagnostics = client.diagnostics(URI, version)
        times.append(time.perf_counter() - start)
        if any(diagnostic["severity"] == 1 for diagnostic in diagnostics) != breaking:
            raise Failure("the diagnostics do not match the text")
        if busy and any(map(settled, client.hints(BUSY_URI))):
            raise Failure("the analysis meant to run meanwhile had ended")
    return times


def keystrokes(wa: Path) -> None:
    table("From a keystroke to its syntax diagnostics", "Lines", "Shape", "Analysis", "Median", "95%", "Slowest")
    for lines in (10_000, 100_000):
        for shape, text in (("many blocks", generate.many_blocks(lines)), ("one block", generate.one_block(lines))):
            for busy in (False, True):
                with closing(Client(wa, {"analysis": {"trigger": "type" if busy else "save"}})) as client:
                    row(f"{lines:,}", shape, "running" if busy else "off", *spread(type_errors(client, text, busy)))


def memory(wa: Path) -> None:
    """Each edit makes a new automaton and waits for its analysis, so that any cache fills."""
    table("Resident memory of the server, with the examples open", "Edits", "Memory")
    with closing(Client(wa)) as client:
        for file in sorted((ROOT / "examples").glob("*.wa")):
            client.open(file.as_uri(), file.read_text())
            client.settle(file.as_uri(), SETTLING_SECONDS)
        client.open(URI, "")
        for edits in range(10_001):
            if edits in (0, 1_000, 2_500, 5_000, 7_500, 10_000):
                row(f"{edits:,}", f"{client.megabytes():.1f} MB")
            client.edit(URI, generate.even_powers("edited", edits + 2))
            if not client.settle(URI, SETTLING_SECONDS):
                raise Failure("a small automaton's hint did not settle")


def burst(client: Client, text: str, ask: bool) -> float:
    """The time from the last of a burst of edits to its diagnostics. With `ask`, a cancelled request follows each."""
    line = text.count("\n") // 2
    for _ in range(BURST_EDITS):
        time.sleep(BURST_PAUSE_SECONDS)
        start = time.perf_counter()
        version = client.edit(URI, " ", span((line, 0), (line, 0)))
        if ask:
            client.serial += 1
            document = {"textDocument": {"uri": URI}}
            client.send(id=client.serial, method="textDocument/semanticTokens/full", params=document)
            client.send(method="$/cancelRequest", params={"id": client.serial})
    client.diagnostics(URI, version)
    return time.perf_counter() - start


def cancelled(wa: Path) -> None:
    """Both servers get the same bursts, in turn, and nothing to analyze."""
    title = f"From the last of {BURST_EDITS} edits on 100,000 lines to its diagnostics"
    table(title, "After each edit", "Median", "Ratio", "Peak memory", "After closing")
    text = generate.many_blocks(100_000)
    settings = {"analysis": {"typingBudgetMs": 0, "saveBudgetMs": 0}}
    with closing(Client(wa, settings)) as plain, closing(Client(wa, settings)) as asking:
        clients = {"Nothing": plain, "A cancelled request for semantic tokens": asking}
        for client in clients.values():
            client.open(URI, text)
            client.diagnostics(URI, 0)
        rounds = [[burst(client, text, client is asking) for client in clients.values()] for _ in range(BURSTS)]
        medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
        for (name, client), median in zip(clients.items(), medians, strict=True):
            status = Path(f"/proc/{client.process.pid}/status").read_text()
            peak = int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
            client.send(method="textDocument/didClose", params={"textDocument": {"uri": URI}})
            time.sleep(TIDYING_SECONDS)
            row(name, duration(median), f"{median / medians[0]:.2f}", f"{peak:.0f} MB", f"{client.megabytes():.0f} MB")

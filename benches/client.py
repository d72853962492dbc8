"""As much of a language client as the benchmarks need."""

import json
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from queue import Empty, Queue
from typing import IO, Any

from measure import Failure

Message = dict[str, Any]
Place = tuple[int, int]

PATIENCE_SECONDS = 120
REFRESH = "workspace/inlayHint/refresh"


def span(start: Place, end: Place) -> Message:
    return {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}


def settled(hint: str) -> bool:
    return "hull dim" in hint and not any(sign in hint for sign in ("..", "…", "?"))


class Client:
    def __init__(self, wa: Path, settings: Message | None = None) -> None:
        self.process = subprocess.Popen([wa, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox: Queue[Message] = Queue()
        self.serial = 0
        self.refreshes = 0
        threading.Thread(target=self.listen, args=[self.process.stdout], daemon=True).start()
        capabilities = {
            "workspace": {"inlayHint": {"refreshSupport": True}},
            "textDocument": {"publishDiagnostics": {"versionSupport": True}},
        }
        self.request("initialize", {"capabilities": capabilities, "initializationOptions": settings})
        self.send(method="initialized", params={})

    def close(self) -> None:
        self.process.kill()
        self.process.wait()

    def listen(self, stream: IO[bytes]) -> None:
        length = 0
        while line := stream.readline():
            if line.lower().startswith(b"content-length:"):
                length = int(line.split(b":")[1])
            # `close` may end the server in the middle of a message.
            elif not line.strip() and len(body := stream.read(length)) == length:
                self.inbox.put(json.loads(body))

    def send(self, **message: object) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        assert self.process.stdin is not None
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self, wanted: Callable[[Message], bool], seconds: float = PATIENCE_SECONDS) -> Message:
        """The first wanted message. The server's requests are answered on the way."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                message = self.inbox.get(timeout=max(0, deadline - time.monotonic()))
            except Empty:
                raise Failure(f"the server was silent for {seconds:.0f} s") from None
            if "method" in message and "id" in message:
                self.refreshes += message["method"] == REFRESH
                self.send(id=message["id"], result=None)
            if wanted(message):
                return message

    def request(self, method: str, params: Message) -> Message:
        self.serial += 1
        self.send(id=self.serial, method=method, params=params)
        reply = self.receive(lambda message: message.get("id") == self.serial and "method" not in message)
        if "error" in reply:
            raise Failure(f"{method}: {reply['error']['message']}")
        return reply

    def open(self, uri: str, text: str) -> None:
        document = {"uri": uri, "languageId": "wa", "version": 0, "text": text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})

    def edit(self, uri: str, text: str, where: Message | None = None) -> int:
        """Replaces a range, or the whole text, and returns the new version."""
        self.serial += 1
        change = {"text": text, "range": where} if where else {"text": text}
        document = {"uri": uri, "version": self.serial}
        self.send(method="textDocument/didChange", params={"textDocument": document, "contentChanges": [change]})
        return self.serial

    def diagnostics(self, uri: str, version: int) -> list[Message]:
        def wanted(message: Message) -> bool:
            params = message["params"] if message.get("method") == "textDocument/publishDiagnostics" else {}
            return (params.get("uri"), params.get("version")) == (uri, version)

        return list(self.receive(wanted)["params"]["diagnostics"])

    def hints(self, uri: str) -> list[str]:
        params = {"textDocument": {"uri": uri}, "range": span((0, 0), (10**6, 0))}
        labels = [hint["label"] for hint in self.request("textDocument/inlayHint", params)["result"] or []]
        return [label if isinstance(label, str) else "".join(part["value"] for part in label) for label in labels]

    def settle(self, uri: str, seconds: float) -> bool:
        """Asks for the hints at once and at each refresh, as an editor does, until none shows mere bounds."""
        deadline = time.monotonic() + seconds
        while True:
            seen = self.refreshes
            hints = self.hints(uri)
            if hints and all(map(settled, hints)):
                return True
            if self.refreshes == seen:
                try:
                    self.receive(lambda message: message.get("method") == REFRESH, deadline - time.monotonic())
                except Failure:
                    return False

    def megabytes(self) -> float:
        resident = subprocess.run(["ps", "-o", "rss=", "-p", str(self.process.pid)], capture_output=True, check=True)
        return int(resident.stdout) * 1024 / 1e6

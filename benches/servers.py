"""Times `ucp lsp` after a keystroke, and `ucp serve` under eight clients; docs/speed.md gives the method."""

from __future__ import annotations

import argparse
import json
import os
import random
import statistics
import subprocess
import tempfile
import time
import urllib.parse
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, AnyStr

from swedish_data import read_treebank

WORDS = 10_000
KEYSTROKES = 200
CLIENTS = 8


def paragraphs(data: Path) -> list[str]:
    sentences: list[str] = []
    for text, _ in read_treebank(data / "swedish/sv_pud-ud-test.conllu"):
        if sum(len(it.split()) for it in sentences) < WORDS:
            sentences.append(text)
    return [" ".join(sentences[at : at + 5]) for at in range(0, len(sentences), 5)]


@contextmanager
def stopped_after(server: subprocess.Popen[AnyStr]) -> Iterator[subprocess.Popen[AnyStr]]:
    with server:
        try:
            yield server
        finally:
            server.terminate()


def exchange(server: subprocess.Popen[bytes], message: dict[str, Any], awaited: str) -> float:
    """Milliseconds from a message to the first answer that holds `awaited`."""
    assert server.stdin and server.stdout
    content, start = json.dumps({"jsonrpc": "2.0", **message}).encode(), time.perf_counter()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(content), content))
    server.stdin.flush()
    while True:
        length = int(server.stdout.readline().split()[1])
        if awaited.encode() in server.stdout.read(length + 2):
            return 1000 * (time.perf_counter() - start)


def time_keystrokes(command: list[str], texts: list[str], folder: str) -> None:
    with stopped_after(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)) as server:
        exchange(server, {"id": 1, "method": "initialize", "params": {"capabilities": {}}}, "capabilities")
        document = {"uri": Path(folder, "text.md").as_uri(), "languageId": "markdown", "version": 0}
        params: dict[str, Any] = {"textDocument": {**document, "text": "\n\n".join(texts)}}
        opening = exchange(server, {"method": "textDocument/didOpen", "params": params}, "publishDiagnostics")
        times, chance = [], random.Random(2002)
        for version in range(1, KEYSTROKES + 1):
            paragraph = chance.randrange(len(texts))
            place = {"line": 2 * paragraph, "character": chance.randrange(len(texts[paragraph]))}
            change = {"range": {"start": place, "end": place}, "text": chance.choice("aenrt ")}
            params = {"textDocument": {**document, "version": version}, "contentChanges": [change]}
            times.append(exchange(server, {"method": "textDocument/didChange", "params": params}, "publishDiagnostics"))
    times.sort()
    print(f"lsp: {sum(len(it.split()) for it in texts)} words open in {opening:.0f} ms")
    print(f"lsp: a keystroke takes {statistics.median(times):.0f} ms in the median, {times[-1]:.0f} at most")
    print(f"lsp: {sum(it > 50 for it in times)} of {KEYSTROKES} take over 50 ms")


def time_clients(command: list[str], texts: list[str]) -> None:
    with stopped_after(subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8")) as server:
        assert server.stderr
        address = next(line for line in server.stderr if line.startswith("listening")).split()[-1]
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def check(text: str) -> None:
            opener.open(address + "v2/check", urllib.parse.urlencode({"language": "sv", "text": text}).encode()).read()

        for turn in range(1, 6):
            start = time.perf_counter()
            with ThreadPoolExecutor(CLIENTS) as clients:
                list(clients.map(check, texts * 4))
            rate = 4 * len(texts) / (time.perf_counter() - start)
            memory = Path(f"/proc/{server.pid}/status").read_text().split("VmRSS:")[1].split()[0]
            print(f"serve: turn {turn}, {rate:.0f} paragraphs a second, {int(memory) // 1024} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ucp", default="target/release/ucp")
    parser.add_argument("--data", type=Path, default=os.environ.get("UCP_DATA"), required="UCP_DATA" not in os.environ)
    parser.add_argument("flags", nargs="*", help="more flags for `ucp`, after `--`")
    options = parser.parse_args()
    texts = paragraphs(options.data)
    with tempfile.TemporaryDirectory() as folder:
        time_keystrokes([options.ucp, "lsp", *options.flags], texts, folder)
    time_clients([options.ucp, "serve", "--port", "0", *options.flags], texts)


if __name__ == "__main__":
    main()

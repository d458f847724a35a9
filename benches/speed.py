"""Times ucp beside NLTK and gearley, and checks that they agree; docs/speed.md gives the method."""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
UCP = os.environ.get("UCP", str(ROOT / "target/release/ucp"))
DATA = Path(os.environ.get("UCP_DATA", "data"))
NEWSPAPER = ["parse", "-g", str(ROOT / "rules/newspaper.grm")]
SENTENCE = (ROOT / "corpora/newspaper/sentence.input").read_text()
FOLDER = tempfile.TemporaryDirectory()


def saved(name: str, text: str) -> str:
    path = Path(FOLDER.name) / name
    path.write_text(text)
    return str(path)


def output(command: Sequence[str], text: str = "") -> str:
    ran = subprocess.run(command, input=text, capture_output=True, text=True)
    if ran.returncode not in (0, 1) or (ran.returncode == 1 and command[0] != UCP):
        sys.exit(f"{' '.join(command)} failed:\n{ran.stderr[-2000:]}")
    return ran.stdout


def seconds(arguments: Sequence[str], text: str, jobs: int = 1, runs: int = 5) -> float:
    """The least of several runs, since noise only adds."""
    command = [UCP, *arguments, "--jobs", str(jobs), saved("input", text)]
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        if subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode > 1:
            sys.exit(f"{' '.join(command)} failed")
        times.append(time.perf_counter() - began)
    return min(times)


def instructions(arguments: Sequence[str], text: str) -> int:
    """Without those of starting up."""

    def count(text: str) -> int:
        tool = ["valgrind", "--tool=callgrind", f"--callgrind-out-file={FOLDER.name}/callgrind"]
        ran = subprocess.run([*tool, UCP, *arguments, "-j1", saved("input", text)], capture_output=True, text=True)
        return int(re.findall(r"Collected : (\d+)", ran.stderr)[0])

    return count(text) - count("")


def compare(label: str, arguments: list[str], text: str, peer: str, answer: Callable[[str], str]) -> None:
    """The last line of `peer` has the seconds of loading, those of parsing, and an answer for each sentence."""
    their_load, their_time, *theirs = peer.splitlines()[-1].split()
    ours = [answer(count) for count in output([UCP, *arguments], text).split()]
    if ours != theirs:
        sys.exit(f"{label}: the answers differ:\n{ours}\n{theirs}")
    load = seconds(arguments, "")
    repeats = 100 if arguments[0] == "classic" else 10
    parse = (seconds(arguments, text * repeats) - load) / repeats
    print(
        f"{label:32} loading {load:.3f} s against {float(their_load):.2f} s ({float(their_load) / load:.1f} times),"
        f" parsing {parse:.4f} s against {float(their_time):.4f} s ({float(their_time) / parse:.1f} times)"
    )


def peers() -> None:
    python = ROOT / "target/peers/bin/python"
    output([sys.executable, "-m", "venv", str(python.parent.parent)])
    output([str(python), "-m", "pip", "install", "-q", "nltk==3.10.4"])
    build = ["--manifest-path", str(ROOT / "benches/gearley/Cargo.toml"), "--target-dir", str(ROOT / "target/gearley")]
    for name, first in [("atis.cfg", None), ("commandtalk.cfg", None), ("alvey.fcfg", 69)]:
        grammar = DATA / "grammars" / name
        lines = grammar.with_name(f"{grammar.stem}_sentences.txt").read_text("latin-1").splitlines()
        text = "".join([line.split(":", 1)[1] + "\n" for line in lines if re.match(r"\s*\d+\s*:", line)][:first])
        flags = ["-g", str(grammar), "--format", "count"]
        nltk = [str(python), str(ROOT / "benches/nltk_peer.py"), str(grammar)]
        compare(f"{name}: engine, NLTK", ["parse", *flags], text, output(nltk, text), lambda count: count)
        if first is None:
            numbers = output([*nltk, "--numbers"], text)
            gearley = output(["cargo", "run", "--release", "--example", "peer", *build], numbers)
            compare(f"{name}: classic, gearley", ["classic", *flags], text, gearley, lambda n: str(int(n != "0")))


def counts() -> None:
    print(f"newspaper: {instructions(NEWSPAPER, SENTENCE * 500) // 500:,} instructions a sentence")
    lexicon = f"{FOLDER.name}/full.lexicon"
    output([UCP, "lexicon", "import", "--from", "apertium", "-o", lexicon])
    texts = re.findall(r"^# text = (.*\n)", (DATA / "swedish/sv_talbanken-ud-dev.conllu").read_text(), re.MULTILINE)
    check, text = ["check", "--lines", "--lexicon", lexicon], "".join(texts)
    start = seconds(check, "")
    print(f"check: {instructions(check, text) // len(texts):,} instructions a sentence")
    print(f"check: {10 * len(texts) / (seconds(check, text * 10) - start):,.0f} sentences a second")
    print(f"check: starts in {1000 * start:.0f} ms")


def dictionary() -> None:
    def grammar(entries: int, body: str = "noun({0}, utr)") -> list[str]:
        letters = str.maketrans("0123456789", "aeioklmnst")
        words = [f"{n * 7919 % 1_000_003:06}".translate(letters) for n in range(entries)]
        rules = "".join(f'defentry stems "{word}" {{ {body.format(word)} }}\n' for word in words)
        start = "input characters\ndefrule start.rule { stems }\ndefrule noun { <& lem> :=: ?1, store }\n"
        return ["parse", "-g", saved("stems.grm", start + rules)]

    for body in ("noun({0}, utr)", "<& word.cat> :=: 'NOUN, <& lem> :=: '{0}, <& gender> :=: 'utr, store"):
        print(f"dictionary: 100,000 entries of `{body}` load in {seconds(grammar(100_000, body), ''):.2f} s")
    for entries in (100, 100_000):
        text = "aantet\n" * 100_000
        work = seconds(grammar(entries), text, runs=3) - seconds(grammar(entries), "", runs=3)
        print(f"dictionary: {10 * work:.1f} microseconds a word with {entries:,} entries")


def peak_megabytes(sentences: int) -> float:
    """Read from the running process: `wait4` would give Python's own size before the `exec`."""
    with subprocess.Popen([UCP, *NEWSPAPER], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        assert process.stdin
        for _ in range(sentences // 1000):
            process.stdin.write(SENTENCE.encode() * 1000)
        return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())[0]) / 1024


def scale() -> None:
    one, two = (seconds(NEWSPAPER, SENTENCE * 30_000, jobs) for jobs in (1, 2))
    print(f"newspaper: {30_000 / one:,.0f} sentences a second on one thread, and {one / two:.2f} times that on two")
    for sentences in (100_000, 1_000_000):
        print(f"newspaper: {peak_megabytes(sentences):.1f} MB for {sentences:,} sentences")


def growth() -> None:
    def long_sentence(size: int) -> tuple[list[str], str]:
        return NEWSPAPER, "(" + SENTENCE.strip()[1:-1] * size + ")"

    def large_grammar(size: int) -> tuple[list[str], str]:
        rules = "".join(f"S -> A{n} S | A{n}\nA{n} -> 'a{n}' 'b{n}'\n" for n in range(20 * size))
        return ["parse", "-g", saved("large.cfg", rules)], "a1 b1 a2 b2 a3 b3\n" * 2000

    cases = {"corpus": lambda size: (NEWSPAPER, SENTENCE * size), "sentence": long_sentence, "grammar": large_grammar}
    for name, case in cases.items():
        small, large = (instructions(*case(size)) for size in (20, 200))
        edges = [sum(map(int, re.findall(r"\((\d+) edges", output([UCP, *case(n)[0]], case(n)[1])))) for n in (20, 200)]
        print(f"ten times the {name}: {large / small:.1f} times the work, {edges[1] / edges[0]:.1f} times the edges")


def main() -> None:
    parts = {part.__name__: part for part in (counts, dictionary, scale, growth, peers)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(parts), action="append")
    chosen = parser.parse_args().only or parts
    if "UCP" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "-q"], cwd=ROOT, check=True)
    for name in chosen:
        parts[name]()


if __name__ == "__main__":
    main()

"""Scores `ucp check` on public Swedish data; docs/swedish.md gives the method."""

from __future__ import annotations

import argparse
import json
import os
import re
import subprocess
import sys
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

# SweLL's labels, each with the tokens to catch and the tokens that the whole file has.
SWELL_BARS = {"M-Gend": (36, 64), "M-Def": (30, 106), "M-Verb": (35, 115), "S-FinV": (14, 34), "S-Adv": (12, 32)}


@dataclass
class Span:
    label: str
    start: int
    end: int


@dataclass
class Sentence:
    text: str
    # Sentences with the same key are on the same side of the split.
    key: str
    gold: list[Span] = field(default_factory=list)
    found: list[Span] = field(default_factory=list)

    @property
    def part(self) -> str:
        letters = "".join(self.key.split()).lower()
        return "held-out" if zlib.crc32(letters.encode()) % 3 == 0 else "development"

    def catches(self, gold: Span) -> bool:
        return any(span.start < gold.end and gold.start < span.end for span in self.found)

    def show(self, span: Span) -> str:
        before, after = self.text[: span.start][-60:], self.text[span.end :][:30]
        return f"{span.label}: {before}[{self.text[span.start : span.end]}]{after}"


def read_conllu(path: Path) -> Iterator[Sentence]:
    for block in path.read_text(encoding="utf-8").strip().split("\n\n"):
        lines = block.splitlines()
        text = next(line.removeprefix("# text = ") for line in lines if line.startswith("# text = "))
        sentence, end = Sentence(text, text), 0
        for columns in (line.split("\t") for line in lines):
            start = text.find(columns[1], end) if columns[0].isdigit() else -1
            if start >= 0:
                end = start + len(columns[1])
                # `S-Adv:2` is the second word of one error, and does not count again.
                labels = re.split("[=;|]", columns[9])
                sentence.gold += [Span(label, start, end) for label in SWELL_BARS if label in labels]
        yield sentence


def read_dalaj(path: Path) -> Iterator[Sentence]:
    for line in path.read_text(encoding="utf-8").splitlines():
        row = json.loads(line)
        text, meta = row["sentence"].replace("\n", " "), row["meta"]
        if row["label"] == "correct":
            yield Sentence(text, text)
            continue
        start, end = meta["error_span"]["start"], meta["error_span"]["stop"]
        correction = meta["confusion_pair"]["correction"] or ""
        gold = Span(f"{meta['error_label']} ({correction})", start, end)
        yield Sentence(text, text[:start] + correction + text[end:], [gold])


def check(command: list[str], sentences: Iterator[Sentence], part: str) -> list[Sentence]:
    chosen = [sentence for sentence in sentences if part in ("all", sentence.part)]
    text = "".join(sentence.text + "\n" for sentence in chosen)
    ran = subprocess.run(command, input=text, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if ran.returncode not in (0, 1):
        sys.exit(f"{command[0]} failed with status {ran.returncode}")
    for sentence, line in zip(chosen, ran.stdout.splitlines(), strict=True):
        sentence.found = [Span(error["code"], error["start"], error["end"]) for error in json.loads(line)["errors"]]
    return chosen


def row(name: str, count: int, total: int, bar: float, at_most: bool = False) -> None:
    share = count / total if total else 0.0
    is_met = share <= bar if at_most else share >= bar
    verdict = f"{'at most' if at_most else 'at least'} {bar:.1%}{'' if is_met else '  NOT MET'}"
    print(f"{name:26}{count:5} /{total:5} {share:7.1%}   {verdict}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ucp", default="target/release/ucp")
    parser.add_argument("--data", type=Path, default=os.environ.get("UCP_DATA"), required="UCP_DATA" not in os.environ)
    parser.add_argument("--part", choices=["development", "held-out", "all"], default="development")
    parser.add_argument("--show", choices=["false-alarms", "missed-swell", "missed-dalaj"])
    parser.add_argument("flags", nargs="*", help="more flags for `ucp check`, after `--`")
    options = parser.parse_args()

    command = [options.ucp, "check", "--lines", "--format", "json", *options.flags]
    data, part = options.data / "swedish", options.part
    edited = check(command, read_conllu(data / "sv_talbanken-ud-dev.conllu"), part)
    edited += check(command, read_conllu(data / "sv_pud-ud-test.conllu"), part)
    dalaj = check(command, read_dalaj(data / "dalaj-ged-superlim_dev.jsonl"), part)
    swell = check(command, read_conllu(data / "sv_swell-ud-test.conllu"), part)

    listings = {
        "false-alarms": [it.show(span) for it in edited + dalaj if not it.gold for span in it.found],
        "missed-swell": [it.show(span) for it in swell for span in it.gold if not it.catches(span)],
        "missed-dalaj": [it.show(span) for it in dalaj if not it.found for span in it.gold],
    }
    for line in sorted(set(listings.get(options.show, []))):
        print(line)

    wrong = [sentence for sentence in dalaj if sentence.gold]
    caught = sum(bool(sentence.found) for sentence in wrong)
    row("edited sentences flagged", sum(bool(it.found) for it in edited), len(edited), 0.02, at_most=True)
    row("DaLAJ precision", caught, sum(bool(it.found) for it in dalaj), 0.90)
    row("DaLAJ recall", caught, len(wrong), 0.20)
    for label, (wanted, total) in SWELL_BARS.items():
        results = [it.catches(span) for it in swell for span in it.gold if span.label == label]
        row(f"SweLL {label}", sum(results), len(results), wanted / total)


if __name__ == "__main__":
    main()

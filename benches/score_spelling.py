"""Scores the spelling check of `ucp check` beside `hunspell -a`; docs/spelling.md gives the method."""

from __future__ import annotations

import argparse
import json
import os
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from swedish_data import PARTS, TREEBANKS, WORD_CODES, is_in, read_treebank, row, run

HUNSPELL = ["hunspell", "-a", "-i", "utf-8", "-d", "sv_SE"]


@dataclass
class Misspelling:
    sentence: str
    start: int
    written: str
    meant: str


@dataclass
class Alarm:
    code: str
    start: int
    words: str
    suggestions: list[str]


def misspellings(path: Path) -> Iterator[Misspelling]:
    """DaLAJ's errors of orthography in which one word should be another, and not only by its case."""
    for line in path.read_text(encoding="utf-8").splitlines():
        entry = json.loads(line)
        if entry["label"] == "incorrect" and entry["meta"]["error_label"] == "O":
            pair, start = entry["meta"]["confusion_pair"], entry["meta"]["error_span"]["start"]
            written, meant = pair["incorrect_span"] or "", pair["correction"] or ""
            if written.isalpha() and meant.isalpha() and written.lower() != meant.lower():
                yield Misspelling(entry["sentence"].replace("\n", " "), start, written, meant)


def alarms(command: list[str], sentences: list[str]) -> list[list[Alarm]]:
    results = [json.loads(line) for line in run(command, sentences).splitlines()]
    return [
        [Alarm(it["code"], it["start"], text[it["start"] : it["end"]], it["suggestions"]) for it in result["errors"]]
        for text, result in zip(sentences, results, strict=True)
    ]


def hunspell_suggestions(words: list[str]) -> list[str | None]:
    """The first suggestion for each word, an empty one if there is none, and `None` if the word passes."""
    answers = [line for line in run(HUNSPELL, ["^" + word for word in words]).splitlines()[1:] if line]
    return [None if it[0] in "*+-" else it.partition(": ")[2].split(", ")[0] for it in answers]


def seconds(command: list[str], lines: list[str]) -> float:
    """The best of three runs."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        run(command, lines)
        times.append(time.perf_counter() - started)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ucp", default="target/release/ucp")
    parser.add_argument("--data", type=Path, default=os.environ.get("UCP_DATA"), required="UCP_DATA" not in os.environ)
    parser.add_argument("--part", choices=PARTS, default="development")
    parser.add_argument("--show", choices=["false-alarms", "missed"])
    parser.add_argument("--time", action="store_true", help="also time suggestions and start-up")
    parser.add_argument("flags", nargs="*", help="more flags for `ucp check`, after `--`")
    options = parser.parse_args()
    if options.show and options.part != "development":
        parser.error("the held-out sentences are not to be read")

    command = [options.ucp, "check", "--lines", "--format", "json", "--jobs", "1", *options.flags]
    data = options.data / "swedish"

    texts = (text for name in TREEBANKS for text, _ in read_treebank(data / f"{name}.conllu"))
    edited = [text for text in texts if is_in(options.part, text)]
    found = alarms(command, edited)
    if options.show == "false-alarms":
        for text, alarm in ((text, it) for text, own in zip(edited, found) for it in own if it.code in WORD_CODES):
            print(alarm.code, alarm.words, alarm.suggestions[:1], text[max(0, alarm.start - 25) : alarm.start + 35])
    for codes in [*([code] for code in WORD_CODES), WORD_CODES]:
        flagged = sum(any(it.code in codes for it in own) for own in found)
        row(f"edited: {codes[0] if len(codes) == 1 else 'any of those'}", flagged, len(edited))

    cases = [it for it in misspellings(data / "dalaj-ged-superlim_dev.jsonl") if is_in(options.part, it.meant)]
    theirs = hunspell_suggestions([it.written for it in cases])
    ours = [
        next((it.suggestions[:1] for it in own if it.code in WORD_CODES and it.start == case.start), None)
        for case, own in zip(cases, alarms(command, [it.sentence for it in cases]))
    ]
    if options.show == "missed":
        print("; ".join(f"{it.written}>{it.meant} {own}" for it, own in zip(cases, ours) if own != [it.meant]))
    mended = sum(it.meant == first for it, first in zip(cases, theirs, strict=True))
    row("learners: Hunspell flags", sum(it is not None for it in theirs), len(cases))
    row("learners: Hunspell mends", mended, len(cases))
    row("learners: ucp flags", sum(it is not None for it in ours), len(cases))
    row("learners: ucp mends", sum(own == [it.meant] for it, own in zip(cases, ours)), len(cases))

    if options.time:
        words = [it.written for it, first, own in zip(cases, theirs, ours) if first is not None and own is not None]
        for name, program in [("hunspell", HUNSPELL), ("ucp", command)]:
            start_up = seconds(program, [])
            each = (seconds(program, words) - start_up) / len(words)
            print(f"{name}: starts in {1000 * start_up:.0f} ms, then {1000 * each:.2f} ms for each of {len(words)} words")


if __name__ == "__main__":
    main()

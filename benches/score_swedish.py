"""Scores the Swedish grammar on public data; docs/swedish.md gives the method."""

from __future__ import annotations

import argparse
import os
import re
from collections.abc import Iterator
from pathlib import Path

import inject_errors
import score_subjects
from swedish_data import (
    PARTS,
    TREEBANKS,
    WORD_CODES,
    Sentence,
    Span,
    check,
    is_in,
    read_dalaj,
    read_multiged,
    read_treebank,
    row,
)

SETS = ["edited", "injected", "dalaj", "multiged", "subjects"]


def score_edited(command: list[str], data: Path, part: str, shows: bool) -> None:
    for name in TREEBANKS:
        sentences = [Sentence(text, text) for text, _ in read_treebank(data / f"{name}.conllu") if is_in(part, text)]
        alarms = [[it.show(span) for span in it.found if span.label not in WORD_CODES] for it in check(command, sentences)]
        if shows:
            print(*(line for own in alarms for line in own), sep="\n")
        row(f"edited: {name}", sum(map(bool, alarms)), len(sentences))


def score_injected(command: list[str], data: Path, part: str, shows: bool) -> None:
    cases = inject_errors.cases([str(data / f"{name}.conllu") for name in TREEBANKS])
    cases = [case for case in cases if is_in(part, case.right) and case.kind != "spelling"]
    # The tool adds these flags itself.
    judged = list(inject_errors.judge(cases, [it for it in command if it not in ("--lines", "--format=json")]))
    for case, found, _ in (it for it in judged if shows and not it[2]):
        print("found" if found else "missed", Sentence(case.wrong, "").show(Span(case.kind, case.start, case.end)))
    for kind in sorted({case.kind for case in cases}):
        own = [found for case, found, _ in judged if case.kind == kind]
        row(f"injected: {kind}", sum(own), len(own))
    row("injected: found", sum(found for _, found, _ in judged), len(judged))
    row("injected: mended", sum(mended for _, _, mended in judged), len(judged))


def show_learners(sentences: list[Sentence]) -> None:
    for it in sentences:
        for span in it.found:
            if not any(span.overlaps(gold) for gold in it.gold):
                print("false", it.show(span))
        for gold in it.gold:
            if not any(span.overlaps(gold) for span in it.found):
                print("missed", it.show(gold))


def score_dalaj(command: list[str], data: Path, part: str, shows: bool) -> None:
    sentences = check(command, [it for it in read_dalaj(data / "dalaj-ged-superlim_dev.jsonl") if is_in(part, it.key)])
    if shows:
        show_learners(sentences)
    wrong = [it for it in sentences if it.gold]
    caught = sum(bool(it.found) for it in wrong)
    row("DaLAJ: precision", caught, sum(bool(it.found) for it in sentences))
    row("DaLAJ: recall", caught, len(wrong))
    hits = [[span.overlaps(it.gold[0]) for span in it.found] for it in wrong]
    row("DaLAJ: precision by span", sum(map(sum, hits)), sum(len(it.found) for it in sentences))
    row("DaLAJ: recall by span", sum(map(any, hits)), len(wrong))


def marked_tokens(sentence: Sentence) -> Iterator[int]:
    """Where the tokens start that a first suggestion changes. If it has other words than they, or none, all do."""
    for span in sentence.found:
        tokens = [it for it in re.finditer(r"\S+", sentence.text) if span.start < it.end() and it.start() < span.end]
        old, new = sentence.text[span.start : span.end].split(), "".join(span.suggestions[:1]).split()
        is_aligned = len(old) == len(new) == len(tokens)
        yield from (it.start() for index, it in enumerate(tokens) if not is_aligned or old[index] != new[index])


def score_multiged(command: list[str], data: Path, part: str, shows: bool) -> None:
    sentences = check(command, [it for it in read_multiged(data / "multiged-sv-train-part.tsv") if is_in(part, it.key)])
    if shows:
        show_learners(sentences)
    marked = [set(marked_tokens(it)) for it in sentences]
    right = sum(gold.start in own for it, own in zip(sentences, marked) for gold in it.gold)
    found, wanted = sum(map(len, marked)), sum(len(it.gold) for it in sentences)
    row("MultiGED: precision", right, found)
    row("MultiGED: recall", right, wanted)
    row("MultiGED: F0.5", 1.25 * right, 0.25 * wanted + found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ucp", default="target/release/ucp")
    parser.add_argument("--data", type=Path, default=os.environ.get("UCP_DATA"), required="UCP_DATA" not in os.environ)
    parser.add_argument("--part", choices=PARTS, default="development")
    parser.add_argument("--only", choices=SETS, action="append", help="score only this; may be repeated")
    parser.add_argument("--show", action="store_true", help="list the misses and the false alarms")
    parser.add_argument("flags", nargs="*", help="more flags for `ucp`, after `--`")
    options = parser.parse_args()
    if options.show and options.part != "development":
        parser.error("the held-out sentences are not to be read")

    command = [options.ucp, "check", "--lines", "--format=json", *options.flags]
    data, part, chosen = options.data / "swedish", options.part, options.only or SETS
    for name, scorer in zip(SETS, [score_edited, score_injected, score_dalaj, score_multiged]):
        if name in chosen:
            scorer(command, data, part, options.show)
    if "subjects" in chosen:
        sentences = [it for name in TREEBANKS for it in read_treebank(data / f"{name}.conllu") if is_in(part, it[0])]
        flags = ["--input=text", "--lines", "--format=best", *options.flags]
        score_subjects.score([options.ucp, "parse", *flags], sentences)


if __name__ == "__main__":
    main()

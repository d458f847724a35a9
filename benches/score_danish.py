#!/usr/bin/env python3
"""Scores the Danish checker on a treebank: its alarms, and the errors of gender that it finds when they are put in.

usage: score_danish.py [--show] TREEBANK.conllu -- UCP check [FLAGS]

An error gives a determiner or an adjective before a singular noun the other gender. It is *found* if an alarm overlaps
that word, and *mended* if the alarm's first suggestion gives the sentence back. A few changes leave a right sentence.
"""

import json
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator

from inject_errors import Case, Word, judge, read

COMMON_AND_NEUTER = {
    "en": "et", "den": "det", "denne": "dette", "min": "mit", "din": "dit", "sin": "sit", "nogen": "noget",
    "ingen": "intet", "hver": "hvert", "anden": "andet",
}
OTHER_DETERMINER = COMMON_AND_NEUTER | {neuter: common for common, neuter in COMMON_AND_NEUTER.items()}


def other_adjective(word: Word) -> str | None:
    """The lemma is the common form. Only the regular neuters, which add -t, are made."""
    if word.has(Gender="Neut") and word.form != word.lemma:
        return word.lemma
    is_regular = word.has(Gender="Com") and word.form == word.lemma and not word.form.endswith(("t", "e", "en", "sk"))
    return word.form + "t" if is_regular else None


def text_of(words: list[Word]) -> str:
    return "".join(word.form + word.space for word in words)


def cases(sentence: list[Word]) -> Iterator[Case]:
    for at, word in enumerate(sentence):
        head = sentence[word.head - 1]
        if head.upos != "NOUN" or not head.has(Number="Sing") or word.head < word.number or not word.form.islower():
            continue
        if word.upos == "DET":
            kind, new = "article" if word.form in ("en", "et") else "other determiner", OTHER_DETERMINER.get(word.form)
        else:
            kind, new = "adjective", other_adjective(word) if word.upos == "ADJ" and word.relation == "amod" else None
        if new:
            before = text_of(sentence[:at])
            wrong = before + new + word.space + text_of(sentence[at + 1 :])
            yield Case(kind, text_of(sentence).rstrip(), wrong.rstrip(), len(before), len(before) + len(new))


def print_alarms(sentences: list[list[Word]], command: list[str], shows: bool) -> None:
    text = "".join(text_of(sentence).rstrip() + "\n" for sentence in sentences)
    done = subprocess.run([*command, "--input", "text", "--lines", "--format", "json"],
                          input=text, capture_output=True, encoding="utf-8", check=False)
    results = [json.loads(line) for line in done.stdout.splitlines()]
    if len(results) != len(sentences):
        sys.exit(done.stderr)
    for result in results:
        for error in result["errors"] if shows else []:
            print(f"{error['code']} [{result['text'][error['start'] : error['end']]}] {result['text']}")
    flagged = sum(bool(result["errors"]) for result in results)
    print(f"{'sentences':18}{len(results):4}        {flagged / len(results):7.1%} flagged")


def main(arguments: list[str]) -> None:
    shows, end = "--show" in arguments, arguments.index("--")
    sentences, command = list(read(arguments[end - 1])), arguments[end + 1 :]
    print_alarms(sentences, command, shows)
    tally: dict[str, Counter[str]] = defaultdict(Counter)
    for case, found, mended in judge([case for sentence in sentences for case in cases(sentence)], command):
        for kind in (case.kind, "all"):
            tally[kind].update(errors=1, found=found, mended=mended)
        if shows and not mended:
            marked = f"{case.wrong[: case.start][-30:]}[{case.wrong[case.start : case.end]}]{case.wrong[case.end :][:40]}"
            print("found " if found else "missed", marked)
    for kind in ("article", "other determiner", "adjective", "all"):
        errors, finds, mends = (tally[kind][key] for key in ("errors", "found", "mended"))
        print(f"{kind:18}{errors:4} errors {finds / max(errors, 1):7.1%} found {mends / max(errors, 1):7.1%} mended")


if __name__ == "__main__":
    if "--" not in sys.argv[2:]:
        sys.exit(__doc__)
    main(sys.argv[1:])

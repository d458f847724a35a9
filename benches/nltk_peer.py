"""NLTK as a peer for speed.py: prints the seconds of loading, then each sentence's seconds and its count.

A sentence whose chart takes more than `LIMIT` seconds has a line with `-`. All times are the processor's.
With `--numbers` it prints the grammar and the sentences as the gearley peer reads them.
"""

from __future__ import annotations

import signal
import sys
import time
from pathlib import Path
from typing import Any, NoReturn

import nltk  # type: ignore[import-not-found, import-untyped, unused-ignore]

LIMIT = 30


class OutOfTime(BaseException):
    """No `except Exception` in NLTK may catch it."""


def give_up(*_: object) -> NoReturn:
    raise OutOfTime


def is_covered(grammar: Any, words: list[str]) -> bool:
    try:
        grammar.check_coverage(words)
    except ValueError:
        return False
    return True


def print_numbers(grammar: Any, sentences: list[list[str]]) -> None:
    numbers: dict[object, int] = {grammar.start(): 0}
    rules = [[numbers.setdefault(it, len(numbers)) for it in (rule.lhs(), *rule.rhs())] for rule in grammar.productions()]
    rows = [[numbers[word] for word in words] if is_covered(grammar, words) else [] for words in sentences]
    for row in [[len(numbers), 0], *rules, [], *rows]:
        print(*row)


def parse(parser: Any, grammar: Any, words: list[str]) -> str:
    """Only the building of the chart is timed."""
    began = time.process_time()
    try:
        signal.setitimer(signal.ITIMER_PROF, LIMIT)
        chart = parser.chart_parse(words) if is_covered(grammar, words) else None
        signal.setitimer(signal.ITIMER_PROF, 0)
    except OutOfTime:
        return "-"
    seconds = time.process_time() - began
    return f"{seconds} {sum(1 for _ in chart.parses(grammar.start())) if chart else 0}"


def main() -> None:
    path, sentences = Path(sys.argv[1]), [line.split() for line in sys.stdin]
    has_features = path.suffix == ".fcfg"
    began = time.process_time()
    grammar = (nltk.grammar.FeatureGrammar if has_features else nltk.CFG).fromstring(path.read_text("latin-1"))
    if "--numbers" in sys.argv:
        return print_numbers(grammar, sentences)
    parser = (nltk.FeatureChartParser if has_features else nltk.parse.IncrementalLeftCornerChartParser)(grammar)
    # Recent versions give up on a sentence after five seconds.
    parser._max_time = None
    print(time.process_time() - began)
    signal.signal(signal.SIGPROF, give_up)
    for words in sentences:
        print(parse(parser, grammar, words), flush=True)


if __name__ == "__main__":
    main()

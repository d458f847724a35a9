"""NLTK as a peer for speed.py: prints the seconds of loading and of building charts, then each count.

With `--numbers` it prints the grammar and the sentences as the gearley peer reads them.
"""

from __future__ import annotations

import sys
import time
from pathlib import Path
from typing import Any

import nltk  # type: ignore[import-not-found, import-untyped, unused-ignore]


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


def main() -> None:
    path, sentences = Path(sys.argv[1]), [line.split() for line in sys.stdin]
    has_features = path.suffix == ".fcfg"
    began = time.perf_counter()
    grammar = (nltk.grammar.FeatureGrammar if has_features else nltk.CFG).fromstring(path.read_text("latin-1"))
    if "--numbers" in sys.argv:
        return print_numbers(grammar, sentences)
    parser = (nltk.FeatureChartParser if has_features else nltk.parse.IncrementalLeftCornerChartParser)(grammar)
    # Recent versions give up on a sentence after five seconds.
    parser._max_time = None
    loading = time.perf_counter() - began
    parsing, counts = 0.0, []
    for words in sentences:
        began = time.perf_counter()
        chart = parser.chart_parse(words) if is_covered(grammar, words) else None
        parsing += time.perf_counter() - began
        counts.append(sum(1 for _ in chart.parses(grammar.start())) if chart else 0)
    print(loading, parsing, *counts)


if __name__ == "__main__":
    main()

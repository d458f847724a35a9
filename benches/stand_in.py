"""Times `ucp.nltk` against NLTK on one thread: from the grammar object to the last `nltk.Tree` or edge.

Run it where the Python package and NLTK are installed. UCP_DATA names the folder of the public data.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nltk  # type: ignore[import-not-found, import-untyped, unused-ignore]
import ucp.nltk  # type: ignore[import-not-found, unused-ignore]

GRAMMARS = Path(os.environ["UCP_DATA"], "grammars")
# NLTK would take hours for all.
SENTENCES = 10

Result = Callable[[Any, list[str]], Any]


def sentences_of(name: str, grammar: Any) -> list[list[str]]:
    """The first ones whose words the grammar has."""
    lines = (GRAMMARS / f"{name}_sentences.txt").read_text("latin-1").splitlines()
    rows = [line.split(":", 1)[1].split() for line in lines if ":" in line and not line.startswith("#")]
    words = {word for rule in grammar.productions() for word in rule.rhs() if isinstance(word, str)}
    return [row for row in rows if words.issuperset(row)][:SENTENCES]


def run(parser_class: Any, grammar: Any, sentences: list[list[str]], result: Result) -> tuple[float, list[Any]]:
    """The seconds from the grammar object to the last result, and the results."""
    began = time.perf_counter()
    parser = parser_class(grammar)
    # Recent versions of NLTK give up on a sentence after five seconds.
    parser._max_time = None
    results = [result(parser, words) for words in sentences]
    return time.perf_counter() - began, results


def tree_count(parser: Any, words: list[str]) -> int:
    return sum(1 for _ in parser.parse(words))


def edge_count(parser: Any, words: list[str]) -> int:
    return len(parser.chart_parse(words).edges())


def probabilities(parser: Any, words: list[str]) -> list[str]:
    return [f"{tree.prob():.6e}" for tree in parser.parse(words)]


def compare(name: str, parser: str, grammar: Any, sentences: list[list[str]], result: Result) -> None:
    """Prints a row. The two must agree."""
    ours, results = run(getattr(ucp.nltk, parser), grammar, sentences, result)
    theirs, expected = run(getattr(nltk.parse, parser), grammar, sentences, result)
    if results != expected:
        raise SystemExit(f"{name}, {parser}: ucp gives {results}, and NLTK {expected}")
    total = sum(len(it) if isinstance(it, list) else it for it in results)
    made = f"{total:,} {'edges' if result is edge_count else 'trees'}"
    print(f"| `{parser}` | {name} | {made} | {theirs:.1f} s | {ours:.2f} s | {theirs / ours:.1f} |", flush=True)


def with_even_probabilities(grammar: Any) -> Any:
    """Each rule of a category is as likely as the others."""
    return nltk.induce_pcfg(grammar.start(), grammar.productions())


def main() -> None:
    print("| Class | Grammar | Makes | NLTK | ucp | Times as fast |")
    print("|---|---|---|---|---|---|")
    alvey = nltk.grammar.FeatureGrammar.fromstring((GRAMMARS / "alvey.fcfg").read_text("latin-1"))
    compare("Alvey", "FeatureChartParser", alvey, sentences_of("alvey", alvey), tree_count)
    atis, commandtalk = (nltk.CFG.fromstring((GRAMMARS / f"{it}.cfg").read_text("latin-1")) for it in ("atis", "commandtalk"))
    compare("CommandTalk", "ChartParser", commandtalk, sentences_of("commandtalk", commandtalk), tree_count)
    sentences = sentences_of("atis", atis)
    compare("ATIS", "ChartParser", atis, sentences, tree_count)
    for parser in ["TopDownChartParser", "BottomUpChartParser", "LeftCornerChartParser", "EarleyChartParser"]:
        for result in (tree_count, edge_count):
            compare("ATIS", parser, atis, sentences, result)
    weighted = with_even_probabilities(atis)
    compare("ATIS", "ViterbiParser", weighted, sentences, probabilities)
    # NLTK's `InsideChartParser` has an edge for each probability.
    compare("ATIS, the three shortest", "InsideChartParser", weighted, sorted(sentences, key=len)[:3], probabilities)


if __name__ == "__main__":
    main()

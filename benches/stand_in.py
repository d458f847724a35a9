"""Times `ucp.nltk` against NLTK on one thread: from the grammar object to the last `nltk.Tree`.

Run it where the Python package and NLTK are installed. UCP_DATA names the folder of the public data.
"""

from __future__ import annotations

import os
import time
from pathlib import Path
from typing import Any

import nltk  # type: ignore[import-not-found, import-untyped, unused-ignore]
import ucp.nltk  # type: ignore[import-not-found, unused-ignore]

GRAMMARS = Path(os.environ["UCP_DATA"], "grammars")
# NLTK would take hours for all.
SENTENCES = 10


def sentences_of(name: str, grammar: Any) -> list[list[str]]:
    """The first ones whose words the grammar has."""
    lines = (GRAMMARS / f"{name}_sentences.txt").read_text("latin-1").splitlines()
    rows = [line.split(":", 1)[1].split() for line in lines if ":" in line and not line.startswith("#")]
    words = {word for rule in grammar.productions() for word in rule.rhs() if isinstance(word, str)}
    return [row for row in rows if words.issuperset(row)][:SENTENCES]


def run(parser_class: Any, grammar: Any, sentences: list[list[str]]) -> tuple[float, float, list[int]]:
    """The seconds of making the parser and of all, and the counts."""
    began = time.perf_counter()
    parser = parser_class(grammar)
    # Recent versions of NLTK give up on a sentence after five seconds.
    parser._max_time = None
    made = time.perf_counter()
    counts = [sum(1 for _ in parser.parse(words)) for words in sentences]
    return made - began, time.perf_counter() - began, counts


def main() -> None:
    print("| Grammar | Words in a sentence | Trees | NLTK | ucp | Of that, conversion | Times as fast |")
    print("|---|---|---|---|---|---|---|")
    for file in ["alvey.fcfg", "atis.cfg", "commandtalk.cfg"]:
        name, extension = file.split(".")
        kind, parser = (
            (nltk.grammar.FeatureGrammar, "FeatureChartParser") if extension == "fcfg" else (nltk.CFG, "ChartParser")
        )
        grammar = kind.fromstring((GRAMMARS / file).read_text("latin-1"))
        sentences = sentences_of(name, grammar)
        conversion, ours, counts = run(getattr(ucp.nltk, parser), grammar, sentences)
        _, theirs, expected = run(getattr(nltk, parser), grammar, sentences)
        if counts != expected:
            raise SystemExit(f"{name}: ucp counts {counts}, and NLTK {expected}")
        length = sum(map(len, sentences)) / len(sentences)
        seconds = f"{theirs:.1f} s | {ours:.2f} s | {conversion:.2f} s"
        print(f"| {name} | {length:.0f} | {sum(counts):,} | {seconds} | {theirs / ours:.0f} |", flush=True)


if __name__ == "__main__":
    main()

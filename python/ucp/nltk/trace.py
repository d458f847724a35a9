"""Prints a chart's steps as NLTK does."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .chart import ParsedChart

# NLTK's name for each inference, and where a strategy has its own.
HEADINGS = {
    "word": "Leaf Init Rule",
    "start": "Top Down Init Rule",
    "empty rule": "Empty Predict Rule",
    "predict": "Bottom Up Predict Rule",
    "predict and combine": "Bottom Up Predict Combine Rule",
    "combine": "Single Edge Fundamental Rule",
}
OWN_HEADINGS: dict[tuple[str | None, str], str] = {
    ("top-down", "predict"): "Cached Top Down Predict Rule",
    ("left-corner", "predict and combine"): "Filtered Bottom Up Predict Combine Rule",
    ("left-corner", "combine"): "Filtered Single Edge Fundamental Rule",
    ("earley", "predict"): "Predictor Rule",
    ("earley", "combine"): "Completer Rule",
}


def heading(strategy: str | None, inference: str, takes_word: bool, has_features: bool) -> str:
    name = OWN_HEADINGS.get((strategy, inference), HEADINGS[inference])
    if name == "Completer Rule" and takes_word:
        name = "Scanner Rule"
    return f"Feature {name.removeprefix('Cached ')}" if has_features and inference != "word" else name


def print_steps(chart: ParsedChart, level: int, width: int) -> None:
    """Each edge as it is added, or gets more derivations. From level 2, each group has the name of its rule."""
    parser, edges, width = chart._parser, chart._numbered, width // (chart.num_leaves() + 1)
    # Earley's algorithm announces each vertex, also one where nothing happens.
    unannounced = list(range(chart.num_leaves() + 1)) if level > 1 and parser._is_by_vertex else []

    def announce_up_to(vertex: int) -> None:
        while unannounced and unannounced[0] <= vertex:
            print(f"\n* Processing queue: {unannounced.pop(0)} \n")

    print(chart.pretty_format_leaves(width))
    for (inference, cause, _), steps in itertools.groupby(chart._dotted.steps(), key=lambda step: step[1:]):
        if cause is not None:
            announce_up_to(edges[cause].end())
        if level > 1:
            takes_word = cause is not None and cause < chart.num_leaves()
            print(f"{heading(parser._strategy, inference, takes_word, parser._kind == 'fcfg')}:")
        for step in steps:
            print(chart.pretty_format_edge(edges[step[0]], width))
    announce_up_to(chart.num_leaves())

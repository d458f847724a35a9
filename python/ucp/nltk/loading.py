"""`load_parser`."""

from __future__ import annotations

from typing import Any

import nltk
from nltk.parse.util import load_parser as load_with_nltk

from .parsers import ChartParser, FeatureChartParser
from .probabilistic import InsideChartParser


def load_parser(
    grammar_url: str,
    trace: int = 0,
    parser: Any = None,
    chart_class: Any = None,
    beam_size: int = 0,
    **load_args: Any,
) -> Any:
    """As `nltk.load_parser`, but the default `parser` is the stand-in for that kind of grammar."""
    grammar = nltk.data.load(grammar_url, **load_args)
    if isinstance(grammar, nltk.PCFG):
        default: type = InsideChartParser
    else:
        default = FeatureChartParser if isinstance(grammar, nltk.grammar.FeatureGrammar) else ChartParser
    return load_with_nltk(grammar_url, trace, parser or default, chart_class, beam_size, **load_args)

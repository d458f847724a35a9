"""Parsers that stand in for NLTK's. Change the import, and nothing else:

>>> import nltk
>>> from ucp.nltk import ChartParser
>>> parser = ChartParser(nltk.CFG.fromstring("S -> 'a' S | 'b'"))
>>> print(parser.parse_one(["a", "b"]))
(S a (S b))
"""

from typing import Any

import nltk
from nltk.parse.featurechart import InstantiateVarsChart

from .chart import ParsedChart
from .loading import load_parser
from .parsers import ChartParser, FeatureChartParser
from .probabilistic import InsideChartParser, ViterbiParser
from .strategies import (
    BottomUpChartParser,
    BottomUpLeftCornerChartParser,
    EarleyChartParser,
    FeatureBottomUpChartParser,
    FeatureBottomUpLeftCornerChartParser,
    FeatureEarleyChartParser,
    FeatureTopDownChartParser,
    LeftCornerChartParser,
    TopDownChartParser,
)

__all__ = [
    "BottomUpChartParser",
    "BottomUpLeftCornerChartParser",
    "ChartParser",
    "EarleyChartParser",
    "FeatureBottomUpChartParser",
    "FeatureBottomUpLeftCornerChartParser",
    "FeatureChartParser",
    "FeatureEarleyChartParser",
    "FeatureTopDownChartParser",
    "InsideChartParser",
    "InstantiateVarsChart",
    "LeftCornerChartParser",
    "ParsedChart",
    "TopDownChartParser",
    "ViterbiParser",
    "load_parser",
]


def __getattr__(name: str) -> Any:
    """All else is NLTK's own, so that `import ucp.nltk as nltk` is the only change that a script needs."""
    if name.startswith("_"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(nltk, name)

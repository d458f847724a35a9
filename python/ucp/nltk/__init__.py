"""Parsers that stand in for NLTK's. Change the import, and nothing else:

>>> import nltk
>>> from ucp.nltk import ChartParser
>>> parser = ChartParser(nltk.CFG.fromstring("S -> 'a' S | 'b'"))
>>> print(parser.parse_one(["a", "b"]))
(S a (S b))
"""

from nltk.parse.featurechart import InstantiateVarsChart

from .chart import ParsedChart
from .load import load_parser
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

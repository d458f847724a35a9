"""Parsers that stand in for NLTK's. Change the import, and nothing else:

>>> import nltk
>>> from ucp.nltk import ChartParser
>>> parser = ChartParser(nltk.CFG.fromstring("S -> 'a' S | 'b'"))
>>> print(parser.parse_one(["a", "b"]))
(S a (S b))
"""

from .parsers import ChartParser, FeatureChartParser, ParsedChart

__all__ = ["ChartParser", "FeatureChartParser", "ParsedChart"]

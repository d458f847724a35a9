"""The chart parsers that have a fixed strategy. All give the same trees, and each its own edges."""

from __future__ import annotations

from typing import Any

from nltk.parse import chart, earleychart, featurechart

from .parsers import ChartParser, FeatureChartParser


class TopDownChartParser(ChartParser):
    """An edge that needs a category predicts its rules."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, chart.TD_STRATEGY, **parser_args)


class BottomUpChartParser(ChartParser):
    """A complete edge predicts the rules that it can begin."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, chart.BU_STRATEGY, **parser_args)


class BottomUpLeftCornerChartParser(ChartParser):
    """A complete edge begins its rules at once. This is the default of `ChartParser`."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, chart.BU_LC_STRATEGY, **parser_args)


class LeftCornerChartParser(ChartParser):
    """The same, but an edge is kept only if the next word can begin what it needs."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        if not grammar.is_nonempty():
            raise ValueError("LeftCornerChartParser takes no grammar with empty productions")
        super().__init__(grammar, chart.LC_STRATEGY, **parser_args)


class EarleyChartParser(ChartParser):
    """Top-down, a word at a time."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, earleychart.EARLEY_STRATEGY, **parser_args)


class FeatureTopDownChartParser(FeatureChartParser):
    """`TopDownChartParser` with features."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, featurechart.TD_FEATURE_STRATEGY, **parser_args)


class FeatureBottomUpChartParser(FeatureChartParser):
    """`BottomUpChartParser` with features."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, featurechart.BU_FEATURE_STRATEGY, **parser_args)


class FeatureBottomUpLeftCornerChartParser(FeatureChartParser):
    """`BottomUpLeftCornerChartParser` with features."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, featurechart.BU_LC_FEATURE_STRATEGY, **parser_args)


class FeatureEarleyChartParser(FeatureChartParser):
    """`EarleyChartParser` with features."""

    def __init__(self, grammar: Any, **parser_args: Any) -> None:
        super().__init__(grammar, earleychart.EARLEY_FEATURE_STRATEGY, **parser_args)

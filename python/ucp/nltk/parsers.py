"""`ChartParser` and `FeatureChartParser`."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from nltk import Tree
from nltk.parse import chart as plain
from nltk.parse import earleychart, featurechart

from ..chart import Chart
from ..errors import Error
from ..grammar import Grammar, Kind
from ..parser import Parser
from .chart import ParsedChart
from .trace import print_steps
from .trees import category, trees
from .write import PLAIN_NAME, PLAIN_WORD, Names, escaped, feature_category, grammar_text, rule_lines

__all__ = ["ChartParser", "FeatureChartParser", "ParsedChart"]

# How many sentences `parse_sents` parses ahead.
BATCH = 64
CHART_CLASSES = ("Chart", "FeatureChart", "IncrementalChart", "FeatureIncrementalChart", "InstantiateVarsChart")
# NLTK's lists of chart rules, without features and with them.
STRATEGIES = {
    "top-down": (plain.TD_STRATEGY, featurechart.TD_FEATURE_STRATEGY),
    "bottom-up": (plain.BU_STRATEGY, featurechart.BU_FEATURE_STRATEGY),
    "bottom-up-left-corner": (plain.BU_LC_STRATEGY, featurechart.BU_LC_FEATURE_STRATEGY),
    "left-corner": (plain.LC_STRATEGY,),
    "earley": (earleychart.EARLEY_STRATEGY, earleychart.EARLEY_FEATURE_STRATEGY),
}
DEFAULT_STRATEGY = "bottom-up-left-corner"


def strategy_of(rules: Iterable[Any] | None) -> str | None:
    """The name of a list of chart rules. `None`, with a warning, if it is none of NLTK's own."""
    if rules is None:
        return DEFAULT_STRATEGY
    kinds = [type(rule) for rule in rules]
    for name, lists in STRATEGIES.items():
        if any(kinds == [type(rule) for rule in known] for known in lists):
            return name
    warnings.warn("ucp does not run chart rules of your own: it gives all trees, and no edges or trace", stacklevel=3)
    return None


class ChartParser(plain.ChartParser):  # type: ignore[misc]
    """Takes an NLTK grammar, and gives the trees of `nltk.ChartParser`, though not in its order.

    `strategy` decides the edges and the trace, and changes no tree. `use_agenda` and `max_time` are taken and not used:
    `limits`, which are those of `ucp.Parser`, stop a parse that takes too long.
    """

    _kind: Kind = "cfg"

    def __init__(
        self,
        grammar: Any,
        strategy: Any = None,
        trace: int = 0,
        trace_chart_width: int = 50,
        use_agenda: bool = True,
        chart_class: Any = None,
        max_time: float | None = None,
        **limits: Any,
    ) -> None:
        if chart_class is not None and chart_class.__name__ not in CHART_CLASSES:
            raise ValueError(f"ucp has nothing like the chart class {chart_class.__name__}")
        self._grammar, self._limits, self._chart_class = grammar, limits, chart_class
        self._instantiates = chart_class is featurechart.InstantiateVarsChart and self._kind == "fcfg"
        self._strategy, self._trace, self._trace_chart_width = strategy_of(strategy), trace, trace_chart_width
        self._words, self._categories = Names(PLAIN_WORD), Names(PLAIN_NAME)
        self._rules = rule_lines(grammar.productions(), self._write, self._words)
        self._productions = list(self._rules.values())
        self._parser = self._parser_from(grammar.start())

    @property
    def _is_by_vertex(self) -> bool:
        return self._strategy == "earley"

    def _parser_from(self, start: Any) -> Parser:
        text = grammar_text(self._write(start), self._rules)
        return Parser(Grammar.from_string(text, self._kind), **self._limits)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_parser"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        # A pickle of an earlier release has fewer attributes, so all are made anew.
        strategy, width = state.get("_strategy", DEFAULT_STRATEGY), state.get("_trace_chart_width", 50)
        chart_class = state.get("_chart_class")
        ChartParser.__init__(self, self._grammar, None, self._trace, width, chart_class=chart_class, **self._limits)
        self._strategy = strategy

    def _write(self, symbol: Any) -> str:
        return escaped(self._categories.add(symbol.symbol()))

    def _label(self) -> Callable[[str], Any]:
        return self._categories.symbols.__getitem__

    def _named(self, tokens: list[Hashable]) -> list[str]:
        self._grammar.check_coverage(tokens)
        return [self._words.add(token) for token in tokens]

    def _trees(self, chart: Chart, tree_class: Any) -> Iterator[Any]:
        return trees(chart._native, self._label(), self._words.symbols.__getitem__, tree_class)

    def _trees_of(self, words: list[str], tree_class: Any) -> Iterator[Any]:
        [chart] = self._parser._charts_for_trees([words])
        if isinstance(chart, Error):
            raise chart
        return self._trees(chart, tree_class)

    def grammar(self) -> Any:
        """NLTK's grammar."""
        return self._grammar

    def chart_parse(self, tokens: Iterable[Hashable], trace: int | None = None) -> ParsedChart:
        """Raises `ValueError` for a word that the grammar lacks, as NLTK does."""
        chart = ParsedChart(self, list(tokens))
        level = self._trace if trace is None else trace
        if level:
            print_steps(chart, level, self._trace_chart_width)
        return chart

    def parse(self, tokens: Iterable[Hashable], tree_class: Any = Tree) -> Iterator[Any]:
        """The trees, each made when it is asked for."""
        found: Iterator[Any] = self.chart_parse(tokens).parses(self._grammar.start(), tree_class)
        return found

    def parse_sents(self, sents: Iterable[Iterable[Hashable]], tree_class: Any = Tree) -> Iterator[Iterator[Any]]:
        """The trees of each sentence. Some are parsed ahead, on all cores, and an error is raised in its turn."""
        if self._trace or self._instantiates:
            yield from (self.parse(tokens, tree_class) for tokens in sents)
            return
        waiting: list[list[str]] = []

        def flush() -> Iterator[Iterator[Any]]:
            charts = self._parser._charts_for_trees(waiting)
            waiting.clear()
            for chart in charts:
                if isinstance(chart, Error):
                    raise chart
                yield self._trees(chart, tree_class)

        for tokens in sents:
            try:
                waiting.append(self._named(list(tokens)))
            except ValueError:
                yield from flush()
                raise
            if len(waiting) == BATCH:
                yield from flush()
        yield from flush()


class FeatureChartParser(ChartParser):
    """The same for `nltk.FeatureChartParser`. Its labels are NLTK's feature structures."""

    _kind: Kind = "fcfg"

    def __init__(
        self, grammar: Any, strategy: Any = None, trace_chart_width: int = 20, chart_class: Any = None, **others: Any
    ) -> None:
        super().__init__(grammar, strategy, trace_chart_width=trace_chart_width, chart_class=chart_class, **others)

    def _write(self, symbol: Any) -> str:
        return feature_category(symbol)

    def _label(self) -> Callable[[str], Any]:
        return category

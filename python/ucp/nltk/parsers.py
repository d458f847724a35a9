"""`ChartParser` and `FeatureChartParser`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from nltk import Tree
from nltk.parse.api import ParserI
from nltk.parse.chart import TreeEdge
from nltk.parse.featurechart import FeatureTreeEdge, InstantiateVarsChart
from nltk.sem.logic import Variable

from ..chart import Chart
from ..errors import Error
from ..grammar import Grammar, Kind
from ..parser import Parser
from .chart import ParsedChart
from .trace import print_steps
from .trees import category, trees, value_of, with_unique_variables
from .write import PLAIN_NAME, PLAIN_WORD, Names, feature_category, grammar_text, rule_lines

__all__ = ["ChartParser", "FeatureChartParser", "ParsedChart"]

# How many sentences `parse_sents` parses ahead.
BATCH = 64
CHART_CLASSES = ("Chart", "FeatureChart", "IncrementalChart", "FeatureIncrementalChart", "InstantiateVarsChart")
# The first of these words that the name of any of NLTK's rules has tells the strategy.
STRATEGIES = {
    "Scanner": "earley",
    "TopDown": "top-down",
    "Filtered": "left-corner",
    "PredictCombine": "bottom-up-left-corner",
    "BottomUpPredict": "bottom-up",
}


def strategy_of(rules: Iterable[Any] | None) -> str:
    """The name of one of NLTK's lists of chart rules."""
    names = " ".join(type(rule).__name__ for rule in rules or ())
    return next((strategy for word, strategy in STRATEGIES.items() if word in names), "bottom-up-left-corner")


class ChartParser(ParserI):  # type: ignore[misc]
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
        strategy, width = state.get("_strategy", strategy_of(None)), state.get("_trace_chart_width", 50)
        chart_class = state.get("_chart_class")
        ChartParser.__init__(self, self._grammar, None, self._trace, width, chart_class=chart_class, **self._limits)
        self._strategy = strategy

    def _write(self, symbol: Any) -> str:
        return self._categories.add(symbol.symbol())

    def _label(self) -> Callable[[str], Any]:
        return self._categories.symbols.__getitem__

    def _edge(self, span: tuple[int, int], line: int, dot: int, bindings: list[tuple[str, str]]) -> Any:
        production = self._productions[line - 1]
        return TreeEdge(span, production.lhs(), production.rhs(), dot)

    def _named(self, tokens: list[Hashable]) -> list[str]:
        self._grammar.check_coverage(tokens)
        return [self._words.add(token) for token in tokens]

    def _trees(self, chart: Chart, tree_class: Any) -> Iterator[Any]:
        found = trees(chart._native, self._label(), self._words.symbols.__getitem__, tree_class)
        return map(with_unique_variables, found) if self._chart_class is InstantiateVarsChart else found

    def grammar(self) -> Any:
        """NLTK's grammar."""
        return self._grammar

    def chart_parse(self, tokens: Iterable[Hashable], trace: int | None = None) -> ParsedChart:
        """Raises `ValueError` for a word that the grammar lacks, as NLTK does."""
        leaves = list(tokens)
        chart = ParsedChart(self, leaves, self._parser.parse(self._named(leaves)))
        level = self._trace if trace is None else trace
        if level:
            print_steps(chart, level, self._trace_chart_width)
        return chart

    def parse(self, tokens: Iterable[Hashable], tree_class: Any = Tree) -> Iterator[Any]:
        """The trees, each made when it is asked for."""
        if self._trace or type(self).chart_parse is not ChartParser.chart_parse:
            return self._trees(self.chart_parse(tokens).chart, tree_class)
        [chart] = self._parser._charts_for_trees([self._named(list(tokens))])
        if isinstance(chart, Error):
            raise chart
        return self._trees(chart, tree_class)

    def parse_sents(self, sents: Iterable[Iterable[Hashable]], tree_class: Any = Tree) -> Iterator[Iterator[Any]]:
        """The trees of each sentence. Some are parsed ahead, on all cores, and an error is raised in its turn."""
        if self._trace:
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

    def _edge(self, span: tuple[int, int], line: int, dot: int, bindings: list[tuple[str, str]]) -> Any:
        production = self._productions[line - 1]
        values = {Variable(name): value_of(text) for name, text in bindings}
        return FeatureTreeEdge(span, production.lhs(), production.rhs(), dot, values)

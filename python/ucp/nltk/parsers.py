"""`ChartParser` and `FeatureChartParser`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any

from nltk import Tree
from nltk.grammar import Nonterminal
from nltk.parse.api import ParserI

from ..chart import Chart
from ..errors import Error
from ..grammar import Grammar, Kind
from ..parser import Parser
from .trees import category, trees
from .write import PLAIN_NAME, PLAIN_WORD, Names, feature_category, grammar_text

# How many sentences `parse_sents` parses ahead.
BATCH = 64


class ChartParser(ParserI):  # type: ignore[misc]
    """Takes an NLTK grammar, and gives the trees of `nltk.ChartParser`, though not in its order.

    NLTK's other arguments choose how its chart is filled, which changes no tree, so they are taken and not used.
    `trace` prints ucp's log. `limits` are those of `ucp.Parser`, such as `max_edges`.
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
        **limits: Any,
    ) -> None:
        if chart_class is not None and chart_class.__name__ not in ("Chart", "FeatureChart"):
            raise ValueError(f"ucp has nothing like the chart class {chart_class.__name__}")
        self._grammar, self._trace, self._limits = grammar, trace, limits
        self._words, self._categories = Names(PLAIN_WORD), Names(PLAIN_NAME)
        self._parser = self._parser_from(grammar.start())

    def _parser_from(self, start: Any) -> Parser:
        text = grammar_text(self._grammar, start, self._write, self._words)
        return Parser(Grammar.from_string(text, self._kind), **self._limits)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_parser"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._parser = self._parser_from(self._grammar.start())

    def _write(self, symbol: Any) -> str:
        return self._categories.add(symbol.symbol())

    def _label(self) -> Callable[[str], Any]:
        return self._categories.symbols.__getitem__

    def _named(self, tokens: list[Hashable]) -> list[str]:
        self._grammar.check_coverage(tokens)
        return [self._words.add(token) for token in tokens]

    def _trees(self, chart: Chart, tree_class: Any) -> Iterator[Any]:
        return trees(chart._native, self._label(), self._words.symbols.__getitem__, tree_class)

    def grammar(self) -> Any:
        """NLTK's grammar."""
        return self._grammar

    def chart_parse(self, tokens: Iterable[Hashable], trace: int | None = None) -> ParsedChart:
        """Raises `ValueError` for a word that the grammar lacks, as NLTK does."""
        leaves = list(tokens)
        words = self._named(leaves)
        if self._trace if trace is None else trace:
            print(self._parser.trace(words), end="")
        return ParsedChart(self, leaves, self._parser.parse(words))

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

    def __init__(self, grammar: Any, strategy: Any = None, trace_chart_width: int = 20, **others: Any) -> None:
        super().__init__(grammar, strategy, **others)

    def _write(self, symbol: Any) -> str:
        return feature_category(symbol)

    def _label(self) -> Callable[[str], Any]:
        return category


class ParsedChart:
    """The part of NLTK's `Chart` that gives trees. `chart` is the `ucp.Chart`, with the edges, the count and `why`."""

    def __init__(self, parser: ChartParser, leaves: list[Hashable], chart: Chart) -> None:
        self._parser, self._leaves, self.chart = parser, leaves, chart

    def leaves(self) -> tuple[Hashable, ...]:
        """The words."""
        return tuple(self._leaves)

    def num_leaves(self) -> int:
        """The number of words."""
        return len(self._leaves)

    def parses(self, root: Any, tree_class: Any = Tree) -> Iterator[Any]:
        """The trees of the whole sentence as `root`."""
        if not isinstance(root, Nonterminal):
            raise TypeError(f"expected a Nonterminal, such as grammar.start(), not {root!r}")
        parser, chart = self._parser, self.chart
        if root != parser.grammar().start():
            if not parser.grammar().productions(lhs=root):
                return iter(())
            chart = parser._parser_from(root).parse(chart.words)
        return parser._trees(chart, tree_class)

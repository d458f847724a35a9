"""A chart with NLTK's edges and methods."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from nltk import Tree
from nltk.featstruct import TYPE
from nltk.grammar import Nonterminal
from nltk.parse.chart import Chart as NltkChart
from nltk.parse.chart import EdgeI
from nltk.parse.featurechart import FeatureChart

from .. import _ucp
from ..chart import Chart
from .edges import feature_edges, plain_edges

if TYPE_CHECKING:
    from .parsers import ChartParser


def selected_by(value: Any) -> Any:
    """A category with features is selected by its name alone."""
    return value[TYPE] if isinstance(value, dict) and TYPE in value else value


class ParsedChart(NltkChart):  # type: ignore[misc]
    """A finished chart, to which no edge can be added.

    The trees come from the engine, and the edges from the parser's strategy. Each are made when they are asked for.
    """

    def __init__(self, parser: ChartParser, leaves: list[Hashable]) -> None:
        self._parser, self._words = parser, parser._named(leaves)
        super().__init__(leaves)

    def __reduce__(self) -> tuple[Any, ...]:
        return ParsedChart, (self._parser, list(self.leaves()))

    def initialize(self) -> None:
        """The edges come later."""
        self._selections: dict[tuple[str, ...], dict[tuple[Any, ...], list[Any]]] = {}

    @cached_property
    def chart(self) -> Chart:
        """The `ucp.Chart`, with the count and `why`."""
        return self._parser._parser.parse(self._words)

    @cached_property
    def _dotted(self) -> _ucp.DottedChart:
        if self._parser._strategy is None:
            raise ValueError("ucp cannot run chart rules of your own, so it has no edges for them; use NLTK's parser")
        return self._parser._parser._native.dotted_chart(self._words, self._parser._strategy)

    @cached_property
    def _numbered(self) -> list[Any]:
        """NLTK's edge for each of ours."""
        parser = self._parser
        if parser._kind == "fcfg":
            return feature_edges(self._dotted, self.leaves(), parser._productions, parser._instantiates)
        return plain_edges(self._dotted, self.leaves(), parser._productions)

    @cached_property
    def _edges(self) -> list[Any]:
        return sorted(self._numbered, key=lambda edge: edge.end()) if self._parser._is_by_vertex else self._numbered

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {edge: number for number, edge in enumerate(self._numbered)}

    @cached_property
    def _parts(self) -> list[list[tuple[int | None, int]]]:
        return self._dotted.parts()

    def edges(self) -> list[Any]:
        """All edges, in the order that NLTK lists them."""
        return list(self._edges)

    def iteredges(self) -> Iterator[Any]:
        """The same, one at a time."""
        return iter(self._edges)

    __iter__ = iteredges

    def num_edges(self) -> int:
        """The number of edges."""
        return len(self._dotted)

    def select(self, **restrictions: Any) -> Iterator[Any]:
        """The edges whose methods of these names give these values, as in `select(start=0, is_complete=True)`."""
        names = tuple(sorted(restrictions))
        if names not in self._selections:
            for name in names:
                if not hasattr(EdgeI, name):
                    raise ValueError(f"Bad restriction: {name}")
            index = self._selections[names] = {}
            for edge in self._edges:
                index.setdefault(tuple(selected_by(getattr(edge, name)()) for name in names), []).append(edge)
        return iter(self._selections[names].get(tuple(selected_by(restrictions[name]) for name in names), []))

    def child_pointer_lists(self, edge: Any) -> list[tuple[Any, ...]]:
        """Each row of daughters that the edge has found."""
        rows: list[tuple[Any, ...]] = []
        unfinished: list[tuple[int | None, tuple[Any, ...]]] = [(self._numbers[edge], ())] if edge in self._numbers else []
        while unfinished:
            number, later = unfinished.pop()
            parts = [] if number is None else self._parts[number]
            unfinished += [(before, (self._numbered[daughter], *later)) for before, daughter in reversed(parts)]
            if not parts:
                rows.append(later)
        return list(dict.fromkeys(rows))

    def insert(self, edge: Any, *child_pointer_lists: Any) -> bool:
        """Refused: to add edges step by step, use NLTK's own `Chart`."""
        raise TypeError("this chart is finished; to add edges step by step, use NLTK's own Chart")

    def parses(self, root: Any = None, tree_class: Any = Tree, *, start: Any = None) -> Iterator[Any]:
        """The trees of the whole sentence as `root`. NLTK's chart with features calls that `start`."""
        root = start if root is None else root
        if not isinstance(root, Nonterminal):
            raise TypeError(f"expected a Nonterminal, such as grammar.start(), not {root!r}")
        parser = self._parser
        if parser._instantiates:
            # Only the edges tell which variable of a mother is which of a daughter.
            return iter(FeatureChart.parses(self, root, tree_class))
        if root == parser.grammar().start():
            return parser._trees_of(self._words, tree_class)
        if not parser.grammar().productions(lhs=root):
            return iter(())
        # A top-down strategy finds only what its start symbol asks for.
        is_top_down = parser._strategy in ("top-down", "earley")
        if is_top_down and not list(self.select(start=0, end=self.num_leaves(), lhs=root, is_complete=True)):
            return iter(())
        return parser._trees(parser._parser_from(root).parse(self._words), tree_class)

"""Charts and their edges."""

from __future__ import annotations

import html
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from . import _ucp
from .analysis import Analysis, MarkedError
from .arguments import listed
from .flags import with_arguments
from .tree import Tree, build
from .why import Answer, Span

Format = Literal["report", "chart", "table", "tree", "count", "json", "xml", "meaning", "best", "conllu", "svg", "forest"]


def as_count(printed: str) -> int | float:
    """The number that `--format count` has printed."""
    # `int` refuses a string of more than 4,300 digits.
    return math.inf if printed.strip() == "infinite" else int(Decimal(printed))


class Edge:
    """An edge from the vertex `start` to `stop`, which count from 0.

    `label` is its category. An active edge waits to go on with `rule`.
    """

    def __init__(self, chart: _ucp.Chart, number: int) -> None:
        self._chart, self.number = chart, number
        self.start, self.stop, self.is_active, self.label, self.rule = chart.outline(number)

    @cached_property
    def features(self) -> dict[str, Any]:
        """Its structure. An atom is a string, nil is `None`, and a shared structure is one dict in both places."""
        return self._chart.features(self.number)

    @property
    def meaning(self) -> str | None:
        """Its feature `SEM`, as NLTK shows it."""
        return self._chart.meaning(self.number)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Edge) and self._chart is other._chart and self.number == other.number

    def __hash__(self) -> int:
        return hash((id(self._chart), self.number))

    def __repr__(self) -> str:
        kind = f"active {self.rule}" if self.is_active else self.label
        return f"<Edge {self.number}: {kind} from {self.start} to {self.stop}>"


class Chart:
    """All that was found in a sentence. It outlives its parser, and shows as the viewer in a notebook."""

    def __init__(self, native: _ucp.Chart, parser: _ucp.Parser) -> None:
        self._native, self._parser = native, parser

    @property
    def words(self) -> list[str]:
        """The words of the sentence."""
        return self._native.words()

    @cached_property
    def edges(self) -> list[Edge]:
        """All edges, in the order that they were made."""
        return [self.edge(number) for number in self._native.edges()]

    def edge(self, number: int) -> Edge:
        """The edge with this number."""
        if number < 0:
            raise IndexError(f"there is no edge {number}")
        return Edge(self._native, number)

    @property
    def parses(self) -> list[Edge]:
        """The edges that analyse the whole sentence. One edge may stand for many trees."""
        return [self.edge(number) for number in self._native.parses()]

    @property
    def report(self) -> list[Edge]:
        """The edges that `ucp parse` prints, which are partial parses if there is no whole one."""
        return [self.edge(number) for number in self._native.report()]

    @property
    def errors(self) -> list[MarkedError]:
        """The errors that the grammar has marked."""
        return [MarkedError(*error) for error in self._native.errors()]

    @cached_property
    def best(self) -> Analysis:
        """The cheapest analysis. In a grammar without costs, the first of those with the fewest errors."""
        return Analysis.of(*self._native.best())

    @cached_property
    def count(self) -> int | float:
        """The exact number of trees, or `math.inf` under a cycle."""
        return as_count(self.format("count"))

    def trees(self) -> Iterator[Tree]:
        """The trees, each made when it is asked for. Under a cycle, they are those that repeat no phrase."""
        return (build(nodes, Tree, str) for nodes in _ucp.Trees(self._native))

    def nltk_trees(self) -> Iterator[Any]:
        """The same as `nltk.Tree`s. A feature grammar's labels are NLTK's feature structures."""
        from .nltk.trees import labelled_trees

        return labelled_trees(self._native)

    def meanings(self) -> Iterator[str | None]:
        """The `meaning` of each tree."""
        return (self._native.meaning(nodes[0][3]) for nodes in _ucp.Trees(self._native))

    def format(self, format: Format = "report", *, max_trees: int = 100) -> str:
        """What `ucp parse --format` prints. The XML has no tasks."""
        return self._native.format(format, max_trees)

    def diff(
        self, reference: Chart | str, *, passive_only: bool = False, ignore: Sequence[str] = (), counts: bool = False
    ) -> str:
        """What `ucp diff` tells of it against a chart, or the text of a stored one. Empty if they are equal."""
        other = reference._native if isinstance(reference, Chart) else reference
        return with_arguments(self._native.diff(other, passive_only, listed("ignore", ignore), counts))

    def why(
        self, want: str | None = None, *, role: str | None = None, error: str | None = None, span: Span | None = None
    ) -> Answer:
        """`Parser.why`, of this sentence."""
        return Answer.of(*self._parser.why(self._native.sentence(), want, role, error, span))

    def html(self) -> str:
        """The page of `ucp view`."""
        return self._parser.page(self._native.sentence())

    def _repr_html_(self) -> str:
        # The frame keeps the page's style and script apart from the notebook's.
        style = "width: 100%; height: 36em; border: 1px solid #ccc; resize: vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.html())}"></iframe>'

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return f"<Chart of {' '.join(self.words)!r}>"

"""A chart's trees as `nltk.Tree`s."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from nltk import Tree
from nltk.featstruct import SLASH, TYPE, FeatStructReader
from nltk.grammar import FeatStructNonterminal
from nltk.sem.logic import APP, LogicParser

from .. import _ucp
from ..tree import build


class TermReader(LogicParser):  # type: ignore[misc]
    """Lets any term be applied. NLTK's reduction makes terms such as `x(y)`, but its reader refuses them."""

    def applied(self, term: Any) -> Any:
        if not self.inRange(0) or self.token(0) != "(":
            return term
        while self.token() != ")":
            term = self.make_ApplicationExpression(term, self.process_next_expression(APP))
        return term

    def handle_variable(self, token: str, _context: Any) -> Any:
        return self.applied(self.make_VariableExpression(token))

    def attempt_ApplicationExpression(self, term: Any, context: Any) -> Any:
        return self.applied(term) if self.has_priority(APP, context) else term


@lru_cache(maxsize=1 << 14)
def category(label: str) -> Any:
    """It is frozen, as in NLTK's own trees, so trees can share it. A grammar without features has bare names."""
    reader = FeatStructReader((SLASH, TYPE), FeatStructNonterminal, logic_parser=TermReader())
    structure = reader.fromstring(label if "[" in label else f"[*type*={label!r}]")
    structure.freeze()
    return structure


def trees(
    chart: _ucp.Chart, label: Callable[[str], Any], word: Callable[[str], Any], tree_class: Any = Tree
) -> Iterator[Any]:
    """`label` and `word` turn the chart's names into what the trees hold."""

    def phrase(name: str, children: list[Any], _edge: int, _role: str | None) -> Any:
        return tree_class(label(name), children)

    return (build(nodes, phrase, word) for nodes in _ucp.Trees(chart))


def labelled_trees(chart: _ucp.Chart) -> Iterator[Any]:
    """With the labels that NLTK has for this kind of grammar."""
    return trees(chart, category if chart.has_feature_labels() else str, str)

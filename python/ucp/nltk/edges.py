"""NLTK's objects for the edges of a dotted chart."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from nltk.parse.chart import LeafEdge, TreeEdge
from nltk.parse.featurechart import FeatureChart, FeatureFundamentalRule, FeatureTreeEdge, InstantiateVarsChart

from .. import _ucp


def plain_edges(dotted: _ucp.DottedChart, leaves: Sequence[Hashable], productions: list[Any]) -> list[Any]:
    """`productions` has that of each line of the grammar."""
    return [
        LeafEdge(leaves[start], start)
        if line is None
        else TreeEdge((start, end), productions[line - 1].lhs(), productions[line - 1].rhs(), dot)
        for start, end, line, dot in dotted.edges()
    ]


class AnyEdgeIsNew(FeatureChart):  # type: ignore[misc]
    """Lets NLTK's fundamental rule make an edge, and keeps none."""

    def insert_with_backpointer(self, new_edge: Any, previous_edge: Any, child_edge: Any) -> bool:
        return True


def feature_edges(
    dotted: _ucp.DottedChart, leaves: Sequence[Hashable], productions: list[Any], instantiates: bool
) -> list[Any]:
    """Each is made from its first two parts by NLTK's own rule, so that its bindings are those that NLTK would show."""
    edges: list[Any] = []
    rule, chart, instantiating = FeatureFundamentalRule(), AnyEdgeIsNew(leaves), InstantiateVarsChart(leaves)
    for (start, end, line, _), parts in zip(dotted.edges(), dotted.parts()):
        if line is None:
            edges.append(LeafEdge(leaves[start], start))
            continue
        edge = FeatureTreeEdge.from_production(productions[line - 1], start)
        for before, daughter in parts[:1]:
            left = edge if before is None else edges[before]
            # NLTK can fail to match terms that differ only in the names of variables.
            edge = next(rule.apply(chart, None, left, edges[daughter]), None) or left.move_dot_forward(end, left.bindings())
        if instantiates:
            instantiating.instantiate_edge(edge)
        edges.append(edge)
    return edges

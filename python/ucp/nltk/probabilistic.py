"""`ViterbiParser` and `InsideChartParser`."""

from __future__ import annotations

import itertools
import math
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from nltk import PCFG, Nonterminal, ProbabilisticProduction, ProbabilisticTree
from nltk.parse import chart as nltk_chart
from nltk.parse.api import ParserI

from .. import _ucp, arguments
from ..classic import read_tree
from ..grammar import native_options
from ..tree import Tree
from .chart import ParsedChart
from .parsers import ChartParser
from .write import Names, grammar_text, rule_lines

# The best tree comes back in brackets, so only names that have none are kept.
BRACKETLESS = re.compile(r"[A-Za-z][A-Za-z0-9]*")
# Trees are sorted by their probability, so all must be made first.
MOST_TREES = 1_000_000


class ProbabilisticParser(ParserI):  # type: ignore[misc]
    """What the two share: the best tree by CKY, and the probabilities of trees and edges."""

    def __init__(self, grammar: Any, trace: int, limits: dict[str, Any]) -> None:
        if not isinstance(grammar, PCFG):
            raise ValueError("the grammar must be a PCFG")
        arguments.limits(**limits)
        self._grammar, self._trace, self._limits = grammar, trace, limits
        self._words, self._categories = Names(BRACKETLESS), Names(BRACKETLESS)
        # Of a rule that is written twice, the likelier counts.
        self._productions = sorted(grammar.productions(), key=lambda rule: rule.prob())
        self._probabilities = {(rule.lhs(), rule.rhs()): rule.prob() for rule in self._productions}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_cky"}

    @cached_property
    def _cky(self) -> _ucp.Classic:
        def category(symbol: Any) -> str:
            return self._categories.add(symbol.symbol())

        rules = rule_lines(self._productions, category, self._words)
        lines = (f"{text} [{Decimal(repr(float(rule.prob()))):f}]" for text, rule in rules.items())
        name, text = "<string>.pcfg", grammar_text(category(self._grammar.start()), lines)
        options = native_options(grammar=name, texts={name: text})
        return _ucp.Classic(options, "cky", "best", 1, True, arguments.limits(**self._limits))

    @cached_property
    def _chart_parser(self) -> ChartParser:
        return ChartParser(self._grammar, nltk_chart.BU_STRATEGY, **self._limits)

    def grammar(self) -> Any:
        """NLTK's grammar."""
        return self._grammar

    def trace(self, trace: int = 2) -> None:
        """Sets how much is printed."""
        self._trace = trace

    def _phrase(self, label: Any, children: list[Any]) -> Any:
        is_phrase = [isinstance(child, ProbabilisticTree) for child in children]
        daughters = tuple(Nonterminal(child.label()) if own else child for child, own in zip(children, is_phrase))
        below = (child.prob() for child in itertools.compress(children, is_phrase))
        probability = math.prod(below, start=self._probabilities[Nonterminal(label), daughters])
        return ProbabilisticTree(label, children, prob=probability)

    def _best(self, tokens: list[Hashable]) -> Any:
        """`None` if there is no parse."""
        _, trees, _, _, _ = self._cky.parse(" ".join(self._words.add(token) for token in tokens))
        if not trees:
            # CKY takes a probability of 0 for no parse.
            has_zero = self._productions[0].prob() == 0
            return next(self._chart_parser.parse(tokens, self._phrase), None) if has_zero else None
        made: dict[int, Any] = {}
        for phrase in reversed(list(read_tree(trees[0]).subtrees())):
            children = [made[id(it)] if isinstance(it, Tree) else self._words.symbols[it] for it in phrase.children]
            best = made[id(phrase)] = self._phrase(self._categories.symbols[phrase.label], children)
        return best

    def _edges_with_probabilities(self, chart: ParsedChart) -> list[tuple[Any, float]]:
        """That of each edge's best derivation."""
        edges, parts = chart._numbered, chart._parts
        own = [self._probabilities.get((edge.lhs(), edge.rhs()), 1.0) for edge in edges]
        best = [0.0 if ways else probability for ways, probability in zip(parts, own)]
        while True:
            earlier = list(best)
            for number, ways in enumerate(parts):
                for before, daughter in ways:
                    best[number] = max(best[number], (own[number] if before is None else best[before]) * best[daughter])
            if best == earlier:
                return list(zip(edges, best))


class ViterbiParser(ProbabilisticParser):
    """Gives the likeliest tree, as `nltk.ViterbiParser` does. `max_time` is taken and not used, as by `ChartParser`."""

    def __init__(self, grammar: Any, trace: int = 0, max_time: float | None = None, **limits: Any) -> None:
        super().__init__(grammar, trace, limits)

    def parse(self, tokens: Iterable[Hashable]) -> Iterator[Any]:
        """One `ProbabilisticTree`, or none."""
        words = list(tokens)
        self._grammar.check_coverage(words)
        if self._trace:
            self._print_table(self._chart_parser.chart_parse(words))
        best = self._best(words)
        return iter(() if best is None else (best,))

    def _print_table(self, chart: ParsedChart) -> None:
        """From level 2, each rule that spans some words: inserted if it is the likeliest of its category there."""
        complete = [it for it in self._edges_with_probabilities(chart) if it[0].is_complete()]
        complete.sort(key=lambda it: (it[0].start(), -it[1]))
        inserted = set()

        def print_row(edge: Any, what: str) -> None:
            bar = "." * edge.start() + "=" * edge.length() + "." * (chart.num_leaves() - edge.end())
            verdict = "Discard" if (edge.span(), edge.lhs()) in inserted else "Insert"
            inserted.add((edge.span(), edge.lhs()))
            if self._trace > 1:
                print(f"{verdict:>9}: |{bar}| {what}")

        print("Inserting tokens into the most likely constituents table...")
        for edge in chart._numbered[: chart.num_leaves()]:
            print_row(edge, str(edge.lhs()))
        for length in range(1, chart.num_leaves() + 1):
            print(f"Finding the most likely constituents spanning {length} text elements...")
            for edge, probability in complete:
                if edge.length() == length and isinstance(edge, nltk_chart.TreeEdge):
                    own = self._probabilities[edge.lhs(), edge.rhs()]
                    rule = str(ProbabilisticProduction(edge.lhs(), edge.rhs(), prob=own))
                    print_row(edge, f"{rule:30} {probability:12.10f}" if self._trace > 2 else rule)

    def __repr__(self) -> str:
        return f"<ViterbiParser for {self._grammar!r}>"


class InsideChartParser(ProbabilisticParser):
    """Gives all trees, the likeliest first, as `nltk.InsideChartParser` does. `beam_size` is taken and prunes nothing."""

    def __init__(self, grammar: Any, beam_size: int = 0, trace: int = 0, **limits: Any) -> None:
        super().__init__(grammar, trace, limits)
        self.beam_size = beam_size
        if hasattr(self, "sort_queue"):
            warnings.warn("ucp has no queue, so `sort_queue` is never called", stacklevel=2)

    def parse(self, tokens: Iterable[Hashable]) -> Iterator[Any]:
        """`ProbabilisticTree`s. The first comes at once, however many there are."""
        words = list(tokens)
        self._grammar.check_coverage(words)
        if self._trace:
            chart = self._chart_parser.chart_parse(words)
            for edge, probability in sorted(self._edges_with_probabilities(chart), key=lambda it: -it[1]):
                print(f"  {chart.pretty_format_edge(edge, width=2):50} [{probability}]")
        best = self._best(words)
        return iter(()) if best is None else itertools.chain([best], self._others(words, best))

    def _others(self, words: list[Hashable], best: Any) -> Iterator[Any]:
        chart = self._chart_parser.chart_parse(words)
        count = chart.chart.count
        trees = chart.parses(self._grammar.start(), self._phrase)
        if not MOST_TREES < count < math.inf:
            found = list(itertools.islice(trees, MOST_TREES + 1))
            if len(found) <= MOST_TREES:
                yield from sorted((tree for tree in found if tree != best), key=lambda tree: -tree.prob())
                return
        raise ValueError(f"the sentence has over {MOST_TREES:,} trees, too many to sort; ViterbiParser gives the best")

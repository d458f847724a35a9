"""The textbook algorithms, and their steps."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from . import _ucp, arguments
from .arguments import Sentence
from .chart import as_count
from .flags import with_arguments
from .grammar import Grammar, not_a_grammar
from .tree import Tree

Algorithm = Literal[
    "earley",
    "kilbury-earley",
    "left-corner",
    "cky",
    "head-corner",
    "top-down",
    "shift-reduce",
    "left-corner-stack",
    "cocke",
]


@dataclass(frozen=True)
class ClassicParse:
    """`count` is exact, or `math.inf` under a cycle. `remark` tells why there is no parse, or that there are more trees.

    Cocke's algorithm gives Martins and Smith's displays in place of trees.
    """

    count: int | float
    trees: list[Tree | str]
    remark: str | None


def read_tree(bracketed: str) -> Tree:
    """A bracket in a word is written `-LRB-` or `-RRB-`."""
    mothers = [Tree("", [])]
    for opening, token in re.findall(r"(\(?)([^\s()]+|\))", bracketed):
        name = token.replace("-LRB-", "(").replace("-RRB-", ")")
        if token == ")":
            finished = mothers.pop()
        elif opening:
            phrase = Tree(name, [])
            mothers[-1].children.append(phrase)
            mothers.append(phrase)
        else:
            mothers[-1].children.append(name)
    return finished


class Classic:
    """Runs one of the algorithms of `ucp classic` on a declarative grammar without features.

    It raises `GrammarError` if the algorithm cannot take the grammar. A sentence is a list of words, or a string of
    them. For `cocke`, it is a list of lines, each a word and its labels.
    """

    def __init__(
        self,
        grammar: Grammar,
        algorithm: Algorithm = "left-corner",
        *,
        max_trees: int = 100,
        node_suppression: bool = True,
        max_steps: int | None = None,
        max_memory_mb: int | None = None,
    ) -> None:
        if not isinstance(grammar, Grammar):
            raise not_a_grammar(grammar)
        self.grammar, self.algorithm = grammar, algorithm
        self._settings = (max_trees, node_suppression, arguments.limits(max_steps, max_memory_mb=max_memory_mb))
        self._natives: dict[str, _ucp.Classic] = {}
        self._native("tree")

    def _native(self, wanted: str) -> _ucp.Classic:
        """An algorithm may prune what it is not asked for, so each kind of result has its own tables."""
        if wanted not in self._natives:
            self._natives[wanted] = _ucp.Classic(self.grammar._options, self.algorithm, wanted, *self._settings)
        return self._natives[wanted]

    def _text(self, sentence: Sentence) -> str:
        words = arguments.sentence(sentence)
        return words if isinstance(words, str) else "\n".join(words)

    def parse(self, sentence: Sentence) -> ClassicParse:
        """The count and the first `max_trees` trees."""
        count, trees, _, _, remark = self._native("tree").parse(self._text(sentence))
        read: list[Tree | str] = [tree if self.algorithm == "cocke" else read_tree(tree) for tree in trees]
        return ClassicParse(as_count(count), read, remark and with_arguments(remark))

    def steps(self, sentence: Sentence) -> list[str]:
        """The algorithm's own items, cells, steps or rows, as the textbooks print them."""
        return self._native("items").parse(self._text(sentence))[2].splitlines()

    def best(self, sentence: Sentence) -> tuple[float, Tree] | None:
        """With `cky` and probabilities: -log2 of the best parse's probability, and its tree."""
        _, trees, _, bits, _ = self._native("best").parse(self._text(sentence))
        return None if bits is None else (bits, read_tree(trees[0]))

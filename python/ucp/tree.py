"""Trees."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from ._ucp import Node

T = TypeVar("T")


@dataclass(repr=False)
class Tree:
    """A phrase with its daughters, which are trees and words.

    `edge` is the number of its edge, and `role` is what a weighted grammar took it as.
    """

    label: str
    children: list[Tree | str]
    edge: int = field(default=0, compare=False)
    role: str | None = None

    def _walk(self) -> Iterator[Tree | str | None]:
        """Each node before its daughters, and `None` after them. A deep tree meets no recursion limit."""
        pending: list[Tree | str | None] = [self]
        while pending:
            node = pending.pop()
            yield node
            if isinstance(node, Tree):
                pending += [None, *reversed(node.children)]

    def leaves(self) -> list[str]:
        """Its words."""
        return [node for node in self._walk() if isinstance(node, str)]

    def subtrees(self) -> Iterator[Tree]:
        """Itself and each phrase inside it."""
        return (node for node in self._walk() if isinstance(node, Tree))

    def __repr__(self) -> str:
        parts = (")" if it is None else f" ({it.label}" if isinstance(it, Tree) else f" {it}" for it in self._walk())
        return "".join(parts)[1:]


def build(nodes: list[Node], phrase: Callable[[str, list[Any], int, str | None], T], word: Callable[[str], Any]) -> T:
    """Makes a tree from the bottom up. `phrase` takes a label, the daughters, an edge's number and a role."""
    found: dict[int, list[Any]] = {}
    for label, is_word, depth, edge, role in reversed(nodes):
        node = word(label) if is_word else phrase(label, found.pop(depth + 1, [])[::-1], edge, role)
        found.setdefault(depth, []).append(node)
    root: T = found[0][0]
    return root

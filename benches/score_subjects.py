"""Scores the subjects and finite verbs of the grammar's best trees against the treebanks' `nsubj`."""

from __future__ import annotations

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from swedish_data import row, run

# The characters before a subject's head and before its finite verb, not counting white space.
Pair = tuple[int, int]
CLAUSES = ["main", "clause", "sub", "relative"]


@dataclass
class Node:
    label: str
    role: str
    start: int
    end: int
    daughters: list[Node] = field(default_factory=list)

    def daughter(self, role: str) -> Node | None:
        return next((it for it in self.daughters if it.role == role), None)


def read_tree(best: dict[str, Any]) -> Node:
    """From an analysis of `ucp parse --format best`."""
    starts = [0, *itertools.accumulate(len("".join(word.split())) for word in best["words"])]
    open_nodes = [Node("", "", 0, 0)]
    for it in best["nodes"]:
        del open_nodes[it["depth"] + 1 :]
        open_nodes[-1].daughters.append(Node(it["label"], it.get("role", ""), starts[it["start"]], starts[it["stop"]]))
        open_nodes.append(open_nodes[-1].daughters[-1])
    return open_nodes[0]


def head_of(node: Node) -> Node:
    head = node.daughter("head")
    return head_of(head) if head else node


def found_pairs(node: Node) -> Iterator[tuple[Node, Node]]:
    """The subject after `det` may stand further down, in a chain of verbs."""
    verb = node.daughter("verb") if node.label in CLAUSES else None
    holder: Node | None = node
    while verb and holder and holder.label in [*CLAUSES, "vp"]:
        if subject := holder.daughter("subject"):
            if subject.label not in ("sub", "infp"):
                yield head_of(subject), verb
            break
        holder = next((it for it in holder.daughters if it.label == "vp" and it.role == "complement"), None)
    for daughter in node.daughters:
        yield from found_pairs(daughter)


def gold_pairs(rows: list[list[str]]) -> Iterator[Pair]:
    """The finite verb is the subject's head, or else that head's finite auxiliary or copula."""
    starts = [sum(len("".join(it[1].split())) for it in rows[:index]) for index in range(len(rows))]
    for subject in (it for it in rows if it[7].startswith("nsubj")):
        helpers = [it for it in rows if it[6] == subject[6] and it[7].startswith(("aux", "cop"))]
        finite = next((it for it in [rows[int(subject[6]) - 1], *helpers] if "VerbForm=Fin" in it[5]), None)
        if finite:
            yield starts[int(subject[0]) - 1], starts[int(finite[0]) - 1]


def score(command: list[str], sentences: list[tuple[str, list[list[str]]]]) -> None:
    """A pair is right if the head word is that of the treebank, and so is the verb."""
    lines = run(command, [text for text, _ in sentences]).removesuffix("\n").split("\n")
    right = found = wanted = 0
    for (_, rows), line in zip(sentences, lines, strict=True):
        tree = read_tree(json.loads(line).get("best", {"words": [], "nodes": []}))
        pairs, gold = list(found_pairs(tree)), set(gold_pairs(rows))
        right += sum(any(head.start <= at < head.end and verb.start == own for at, own in gold) for head, verb in pairs)
        found, wanted = found + len(pairs), wanted + len(gold)
    row("subjects: precision", right, found)
    row("subjects: recall", right, wanted)
    row("subjects: F1", 2 * right, found + wanted)

"""The best analysis of a sentence, as plain values."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class MarkedError:
    """An error that the grammar has marked between two vertices."""

    code: str
    message: str | None
    start: int
    stop: int


@dataclass(frozen=True)
class Reading:
    """The reading that was chosen for a word. `cost` is how much less likely it is than the word's likeliest."""

    code: str
    lemma: str | None
    features: dict[str, str]
    cost: int


@dataclass(frozen=True)
class Cost:
    """What a step paid as it took the edge from `start` to `stop`. A plain number has no name."""

    name: str | None
    amount: int
    start: int
    stop: int


@dataclass(frozen=True)
class Node:
    """A phrase, or a word with its reading. `depth` is how many phrases it is inside."""

    depth: int
    label: str
    role: str | None
    start: int
    stop: int
    edge: int
    reading: Reading | None
    costs: list[Cost]

    @staticmethod
    def of(data: dict[str, Any]) -> Node:
        """From its object in the JSON."""
        reading = Reading(**data["reading"]) if "reading" in data else None
        costs = [Cost(**cost) for cost in data.get("costs", [])]
        place = data["start"], data["stop"], data["edge"]
        return Node(data["depth"], data["label"], data.get("role"), *place, reading, costs)


@dataclass(frozen=True, repr=False)
class Analysis:
    """What the grammar decided about a sentence. It prints as a bracketed tree, and a notebook draws it.

    `nodes` has each node before its daughters. Unless it `is_complete`, they are the longest partial parses.
    """

    text: str
    words: list[str]
    is_complete: bool
    cost: int
    nodes: list[Node]
    errors: list[MarkedError]
    brackets: str = field(compare=False)
    svg: str = field(compare=False)

    @staticmethod
    def of(json_text: str, brackets: str, svg: str) -> Analysis:
        """From the forms that the library writes."""
        data = json.loads(json_text)
        nodes, errors = [Node.of(node) for node in data["nodes"]], [MarkedError(**error) for error in data["errors"]]
        return Analysis(data["text"], data["words"], data["complete"], data["cost"], nodes, errors, brackets, svg)

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return self.brackets

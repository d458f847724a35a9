"""The answer to `why`."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from .flags import with_arguments

Span = str | tuple[int, int]


@dataclass(frozen=True, repr=False)
class Answer:
    """It prints as `ucp why` does. `entries`, `derivation` and `contrast` are those of `ucp why --format json`."""

    exists: bool
    notes: list[str]
    entries: list[dict[str, Any]]
    derivation: list[dict[str, Any]]
    text: str = field(compare=False)
    contrast: dict[str, Any] | None = None

    @staticmethod
    def of(text: str, json_text: str) -> Answer:
        """From the two forms that the command prints."""
        data = json.loads(json_text)
        notes, text = [*map(with_arguments, data["notes"])], with_arguments(text)
        return Answer(data["exists"], notes, data["entries"], data["derivation"], text, data["contrast"])

    def __repr__(self) -> str:
        return self.text.rstrip("\n")

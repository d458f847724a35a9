"""An error in a text, and the edits that mend it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .errors import Location

if TYPE_CHECKING:
    from ._ucp import Found


@dataclass(frozen=True)
class Edit:
    """`text` takes the place of `checked[start:end]`. For a file, which has only the `location`, those are `None`."""

    start: int | None
    end: int | None
    text: str
    location: Location = field(repr=False)


@dataclass(frozen=True)
class Finding:
    """An error in a text. Each of `suggestions` can replace `words`, and the best comes first.

    `start` and `end` are indices into the string that was checked, and `None` for a file. Any markup between the words
    lies between them too. `confidence` is from 0 to 1, if the language has a model that gives one.
    """

    code: str
    message: str
    words: str
    sentence: str
    suggestions: list[str]
    location: Location
    confidence: float | None = field(default=None, compare=False)
    start: int | None = field(default=None, compare=False)
    end: int | None = field(default=None, compare=False)
    _edits: list[list[Edit]] = field(default_factory=list, compare=False, repr=False)

    @property
    def edits(self) -> list[Edit]:
        """Those of the first suggestion, if there is one."""
        return self._edits[0] if self._edits else []

    def edits_for(self, suggestion: str) -> list[Edit]:
        """The edits that write one of `suggestions`, in the order of the text. They leave the markup as it is.

        There are none if that cannot be done, as when a word would have to move out of its link.
        """
        if suggestion not in self.suggestions:
            raise ValueError(f"{suggestion!r} is not one of the suggestions")
        return self._edits[self.suggestions.index(suggestion)]


def findings_in(text: str | None, found: list[Found]) -> list[Finding]:
    """`text` is `None` for a file."""
    if not found:
        return []
    # A byte-order mark has no column.
    line_starts = [] if text is None else [int(text[:1] == "\ufeff"), *(it.end() for it in re.finditer("\r\n?|\n", text))]

    def indices(place: Location) -> tuple[int | None, int | None]:
        if text is None:
            return None, None
        return line_starts[place.line - 1] + place.column - 1, line_starts[place.end_line - 1] + place.end_column - 1

    findings = []
    for code, message, words, sentence, suggestions, place, confidence, all_edits in found:
        edits = [[Edit(*indices(at), new, at) for at, new in own] for own in all_edits]
        findings.append(Finding(code, message, words, sentence, suggestions, place, confidence, *indices(place), edits))
    return findings

"""What goes wrong, and where."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .flags import with_arguments


@dataclass(frozen=True)
class Location:
    """A stretch of a file. Lines and columns count from 1, and the end is just after the stretch."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note, as `severity` says. It prints as the command prints it."""

    severity: str
    message: str
    location: Location | None
    hints: list[str]
    notes: list[str]
    text: str = field(repr=False)

    @staticmethod
    def _of(
        severity: str, message: str, location: Location | None, hints: list[str], notes: list[str], text: str
    ) -> Diagnostic:
        # The text also has lines of the user's file, which must stay as they are.
        for own in [message, *hints, *notes]:
            text = text.replace(own, with_arguments(own))
        hints, notes = [*map(with_arguments, hints)], [*map(with_arguments, notes)]
        return Diagnostic(severity, with_arguments(message), location, hints, notes, text)

    def __str__(self) -> str:
        return self.text


class Error(Exception):
    """Any failure of ucp. `diagnostics` has every fault that was found."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    @property
    def diagnostic(self) -> Diagnostic:
        """The first fault."""
        return self.diagnostics[0]

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class GrammarError(Error):
    """A grammar, a code table or a lexicon cannot be loaded."""


class InputError(Error):
    """A sentence, a document, a stored chart or a question is malformed."""


class ParseError(Error):
    """A parse met a limit, an undeclared code or a faulty rule. To find no parse is no error."""


class UcpWarning(UserWarning):
    """A diagnostic that did not stop the work."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def warn(diagnostics: Iterable[Diagnostic], depth: int = 1) -> None:
    """Warns of each, at the line that is `depth` calls above the caller."""
    for diagnostic in diagnostics:
        warnings.warn(UcpWarning(diagnostic), stacklevel=depth + 2)

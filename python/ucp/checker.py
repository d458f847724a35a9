"""The grammar checker."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from . import _ucp, arguments
from .arguments import listed, positive
from .errors import warn
from .finding import Finding, findings_in
from .grammar import FilePath, Grammar

__all__ = ["Checker", "Finding"]


class Checker:
    """Checks texts as `ucp check` does, by default in Swedish, but for the error codes in `disable`.

    `enable` switches on codes of style. `caution` is `eager`, `normal`, `cautious`, or the least confidence of a finding.
    `all_languages` also checks what a document marks as another language.

    A sentence that cannot be checked brings a `UcpWarning`, and does not stop the rest.
    """

    def __init__(
        self,
        grammar: Grammar | None = None,
        *,
        disable: Sequence[str] = (),
        enable: Sequence[str] = (),
        caution: str | float = "normal",
        all_languages: bool = False,
    ) -> None:
        native = (grammar or Grammar.swedish())._native
        disable, enable = listed("disable", disable), listed("enable", enable)
        self._native = _ucp.Checker(native, disable, enable, str(caution), all_languages)

    def check(self, text: str, *, markup: str = "plain") -> list[Finding]:
        """The findings of a text. `markup` is `plain`, `markdown`, `html`, `latex` and so on."""
        found, diagnostics = self._native.check(arguments.text("text", text), markup)
        warn(diagnostics)
        return findings_in(text, found)

    def check_file(self, path: FilePath, *, markup: str | None = None, encoding: str | None = None) -> list[Finding]:
        """The findings of a file, whose extension tells its markup by default. It may be .docx or .odt too."""
        found, diagnostics = self._native.check_file(path, markup, encoding)
        warn(diagnostics)
        return findings_in(None, found)

    def check_many(
        self, texts: Iterable[str], *, markup: str = "plain", threads: int | None = None
    ) -> list[list[Finding]]:
        """The findings of each text, found on all cores."""
        texts = listed("texts", texts)
        outcomes = self._native.check_many(texts, markup, positive("threads", threads))
        warn(diagnostic for _, diagnostics in outcomes for diagnostic in diagnostics)
        return [findings_in(text, found) for text, (found, _) in zip(texts, outcomes)]

    def fix(self, text: str, *, markup: str = "plain") -> str:
        """The text as `ucp check --fix` leaves it: with each confident finding that has one suggestion mended."""
        return self._native.fix(arguments.text("text", text), markup)

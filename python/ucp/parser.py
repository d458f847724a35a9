"""Parses sentences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal

from . import _ucp, arguments
from .arguments import Sentence, listed, positive
from .chart import Chart, as_count
from .errors import Error, warn
from .grammar import Grammar, not_a_grammar
from .why import Answer, Span


class Parser:
    """Parses with one grammar. Threads can share it, and no method holds the GIL while it parses.

    A sentence is a list of words, or a string that is read as `ucp parse --lines` reads a line: as words for a
    declarative grammar, and as text or a code string for a rule file. The limits are those of the command.
    `pruning=False` builds the whole chart, where a model's search would leave edges out.
    """

    def __init__(
        self,
        grammar: Grammar,
        *,
        agenda: Literal["stack", "queue"] = "stack",
        max_steps: int | None = None,
        max_depth: int | None = None,
        max_edges: int | None = None,
        max_memory_mb: int | None = None,
        pruning: bool = True,
    ) -> None:
        if not isinstance(grammar, Grammar):
            raise not_a_grammar(grammar)
        self.grammar = grammar
        limits = arguments.limits(max_steps, max_depth, max_edges, max_memory_mb)
        self._native = _ucp.Parser(grammar._native, agenda, limits, pruning)

    def parse(self, sentence: Sentence) -> Chart:
        """The chart of one sentence. Raises `InputError` or `ParseError`."""
        return Chart(self._native.parse(arguments.sentence(sentence)), self._native)

    def parse_codes(self, codes: str) -> Chart:
        """The chart of a code string, such as `(#(en AU) #(bil NU))`."""
        return Chart(self._native.parse(self._native.read_codes(codes)), self._native)

    def parse_many(self, sentences: Iterable[Sentence], *, threads: int | None = None) -> list[Chart | Error]:
        """The charts of all, in order, made on all cores. A sentence that fails has its error in its place."""
        return self._charts(batch(sentences), threads)

    def parse_text(self, text: str, *, markup: str | None = None, threads: int | None = None) -> list[Chart | Error]:
        """As `parse_many`, for all that `ucp parse` reads from a file: running text, CoNLL-U, lines of words.

        `markup` is as for `--markup`: `plain`, `markdown`, `html`, `latex` and so on.
        """
        sentences, warnings = self._native.read_text(text, markup)
        warn(warnings)
        charts = iter(self._charts([it for it in sentences if not isinstance(it, Error)], threads))
        return [it if isinstance(it, Error) else next(charts) for it in sentences]

    def count_many(self, sentences: Iterable[Sentence], *, threads: int | None = None) -> list[int | float | Error]:
        """As `parse_many`, but it keeps only each chart's `count`, so its memory does not grow."""
        counts = self._native.count_many(batch(sentences), positive("threads", threads))
        return [it if isinstance(it, Error) else as_count(it) for it in counts]

    def _charts(self, sentences: Sequence[_ucp.Given], threads: int | None) -> list[Chart | Error]:
        return self._wrapped(self._native.parse_many(sentences, positive("threads", threads)))

    def _charts_for_trees(self, sentences: Iterable[Sentence]) -> list[Chart | Error]:
        """These lack edges that are in no parse, so they must not be shown."""
        return self._wrapped(self._native.parse_for_trees(batch(sentences)))

    def _wrapped(self, charts: Iterable[_ucp.Chart | Error]) -> list[Chart | Error]:
        return [it if isinstance(it, Error) else Chart(it, self._native) for it in charts]

    def trace(
        self,
        sentence: Sentence,
        *,
        events: Sequence[str] | None = None,
        rules: Sequence[str] = (),
        span: tuple[int, int] | None = None,
        format: Literal["text", "jsonl"] = "text",
    ) -> str:
        """The log that `ucp parse --log` writes, with these events, of these rules and between these vertices.

        The default is a declarative grammar's dotted rules, and for any other the tasks: `events=["trace"]`.
        A parse that is stopped gives its log so far, and a warning.
        """
        events, rules = None if events is None else listed("events", events), listed("rules", rules)
        log, warnings = self._native.trace(arguments.sentence(sentence), events, rules, span, format)
        warn(warnings)
        return log

    def why(
        self,
        sentence: Sentence,
        want: str | None = None,
        *,
        role: str | None = None,
        error: str | None = None,
        span: Span | None = None,
    ) -> Answer:
        """Why there is no parse, or no phrase of the category `want`, or how it was built.

        `error` asks the same of an error code. `span` is two vertices, counted from 0, or words of the sentence.
        In a weighted grammar, it tells why the best analysis lacks the phrase, or does not give it the `role`.
        """
        return Answer.of(*self._native.why(arguments.sentence(sentence), want, role, error, span))


def batch(sentences: Iterable[Sentence]) -> list[str | list[str]]:
    return [arguments.sentence(sentence) for sentence in listed("sentences", sentences)]

"""Grammars of every kind."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from . import _ucp, arguments
from .errors import Diagnostic, warn

FilePath = str | os.PathLike[str]
Strategy = Literal["bottom-up", "top-down"]
Kind = Literal["grm", "cfg", "pcfg", "fcfg", "gr", "vspg"]
KINDS = ("grm", "cfg", "pcfg", "fcfg", "gr", "vspg")
DEFAULTS: dict[str, object] = {
    "language": None,
    "grammar": None,
    "codes": None,
    "tags": None,
    "start": None,
    "strategy": "bottom-up",
    "installed_lexicon": True,
    "encoding": None,
    "texts": {},
}


def native_options(model: FilePath | bool = True, **options: Any) -> dict[str, object]:
    """All that the native classes need to load a grammar."""
    options |= {"model": None if isinstance(model, bool) else model, "skip_model": model is False}
    for name in ("lexicons", "word_lists", "rules"):
        options[name] = arguments.listed(name, options.get(name, []))
    return DEFAULTS | options


def not_a_grammar(value: object) -> TypeError:
    """For an argument that should be a `Grammar`."""
    hint = "Grammar.load reads a file" if isinstance(value, str | os.PathLike) else "ucp.nltk takes NLTK's grammars"
    return TypeError(f"expected a ucp.Grammar, not {type(value).__name__}; {hint}")


class Grammar:
    """A grammar, with any lexicons. It never changes, so threads can share it.

    Make one with `load`, `from_string` or `swedish`. They raise `GrammarError`, and warn with `UcpWarning`.
    """

    _native: _ucp.Grammar
    _options: dict[str, object]

    def __init__(self) -> None:
        raise TypeError("make a grammar with Grammar.load, Grammar.from_string or Grammar.swedish")

    @classmethod
    def _of(cls, model: FilePath | bool = True, **options: Any) -> Grammar:
        grammar = cls.__new__(cls)
        grammar._options = native_options(model, **options)
        grammar._native = _ucp.Grammar(grammar._options)
        warn((it for it in grammar.warnings if it.severity == "warning"), depth=2)
        return grammar

    @classmethod
    def load(
        cls,
        path: FilePath,
        *,
        codes: FilePath | None = None,
        start: str | None = None,
        strategy: Strategy = "bottom-up",
        lexicons: Sequence[FilePath] = (),
        tags: FilePath | None = None,
        encoding: str | None = None,
        model: FilePath | bool = True,
    ) -> Grammar:
        """Loads a rule file, a declarative grammar or a language file (.toml), as its extension says.

        `codes` is a rule file's code table, if it does not have the same name. `start` and `strategy` are for
        declarative grammars. `tags` is a mapping for tagged input. Without an `encoding`, that of each file is detected.
        `model` is a file of `ucp train` to use in place of the language's, or `False` for the grammar's own figures.
        """
        file = {"language" if Path(path).suffix == ".toml" else "grammar": path}
        return cls._of(
            model, **file, codes=codes, start=start, strategy=strategy, lexicons=lexicons, tags=tags, encoding=encoding
        )

    @classmethod
    def from_string(
        cls,
        text: str,
        kind: Kind,
        *,
        codes: str | None = None,
        start: str | None = None,
        strategy: Strategy = "bottom-up",
        lexicons: Sequence[FilePath] = (),
    ) -> Grammar:
        """Loads the text of a file with the extension `kind`. `codes` is the text of a rule file's code table."""
        if kind not in KINDS:
            raise ValueError(f"{kind!r} is no kind of grammar: choose from {', '.join(KINDS)}")
        name, table = f"<string>.{kind}", None if codes is None else "<string>.codes"
        texts = {name: arguments.text("text", text)}
        if table is not None:
            texts[table] = arguments.text("codes", codes)
        return cls._of(grammar=name, codes=table, texts=texts, start=start, strategy=strategy, lexicons=lexicons)

    @classmethod
    def swedish(
        cls,
        *,
        lexicons: Sequence[FilePath] = (),
        word_lists: Sequence[FilePath] = (),
        rules: Sequence[FilePath] = (),
        installed_lexicon: bool = True,
        model: FilePath | bool = True,
    ) -> Grammar:
        """The built-in Swedish, with the lexicon that `ucp lexicon import` has installed, if there is one.

        `rules` are files of writing rules, which a checker runs beside the built-in ones.
        """
        return cls._of(model, lexicons=lexicons, word_lists=word_lists, rules=rules, installed_lexicon=installed_lexicon)

    @property
    def warnings(self) -> list[Diagnostic]:
        """The warnings and notes of loading it."""
        return self._native.warnings()

    def lint(self, *, from_input: Sequence[str] = ()) -> list[Diagnostic]:
        """Its likely mistakes, as `ucp lint` finds them. `from_input` names attributes that the input brings."""
        return self._native.lint(arguments.listed("from_input", from_input))

"""Writes NLTK's grammar objects as text. NLTK's own `str` loses quotes and start symbols."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from nltk.featstruct import (
    SLASH,
    TYPE,
    FeatDict,
    FeatList,
    FeatureValueConcat,
    FeatureValueSet,
    FeatureValueTuple,
    FeatureValueUnion,
)
from nltk.grammar import Nonterminal
from nltk.sem.logic import Expression, Variable

SEQUENCES = {
    FeatureValueTuple: "(,)",
    FeatureValueConcat: "(+)",
    FeatureValueSet: "{,}",
    FeatureValueUnion: "{+}",
}
PLAIN_NAME = re.compile(r"(?!_)\S+")
PLAIN_WORD = re.compile(r"""(?!_)(?:[^\s']+|[^\s"]+)""")
BARE_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
FEATURE_NAME = re.compile(r"""(?![+*#\\])[^\s()<>"'\-=\[\],]+""")


class Names:
    """A name for each symbol, which may be any hashable value. A plain string is its own name."""

    def __init__(self, plain: re.Pattern[str]) -> None:
        self.plain = plain
        self.names: dict[Hashable, str] = {}
        self.symbols: dict[str, Any] = {}

    def add(self, symbol: Hashable) -> str:
        if symbol not in self.names:
            is_plain = isinstance(symbol, str) and self.plain.fullmatch(symbol)
            is_kept = is_plain and str(symbol).isprintable() and unicodedata.is_normalized("NFC", str(symbol))
            # Any other name starts with `_`, and shows what it can of the symbol.
            shown = re.sub(r"\W+", "_", symbol, flags=re.ASCII).strip("_")[:30] if isinstance(symbol, str) else ""
            self.names[symbol] = str(symbol) if is_kept else f"_{len(self.names)}_{shown}".rstrip("_")
            self.symbols[self.names[symbol]] = symbol
        return self.names[symbol]


def escaped(name: str) -> str:
    """The name of a category without features, as a .cfg file can hold it: `PRP\\$`."""
    return re.sub(r"[^A-Za-z0-9_/^<-]", lambda sign: sign[0] if sign[0].isalpha() else f"\\{sign[0]}", name)


def rule_lines(productions: Iterable[Any], category: Callable[[Any], str], words: Names) -> dict[str, Any]:
    """The text of each distinct production."""

    def item(symbol: Any) -> str:
        if isinstance(symbol, Nonterminal):
            return category(symbol)
        name = words.add(symbol)
        return f'"{name}"' if "'" in name else f"'{name}'"

    return {f"{category(rule.lhs())} -> {' '.join(map(item, rule.rhs()))}": rule for rule in productions}


def grammar_text(start: str, rules: Iterable[str]) -> str:
    """The rules come first, so that the number of a line is that of its production."""
    return "".join(f"{rule}\n" for rule in rules) + f"% start {start}\n"


def feature_category(category: Any) -> str:
    """In the syntax of a .fcfg file."""
    if not isinstance(category, FeatDict):
        category = FeatDict({TYPE: category.symbol()})
    return CategoryWriter(category).structure(category, is_category=True)


class CategoryWriter:
    """Writes one category, with a tag for each structure that is shared."""

    def __init__(self, category: Any) -> None:
        self.tags: dict[int, int] = {}
        self.uses: Counter[int] = Counter()
        pending = [category]
        while pending:
            structure = pending.pop()
            self.uses[id(structure)] += 1
            if self.uses[id(structure)] == 1:
                values = structure.values() if isinstance(structure, FeatDict) else structure
                pending += [value for value in values if isinstance(value, FeatDict | FeatList)]

    def value(self, value: Any) -> str:
        if isinstance(value, str):
            # Escapes keep a decomposed letter as it is.
            is_bare = BARE_NAME.fullmatch(value) and value not in ("True", "False", "None")
            return value if is_bare else repr(value) if unicodedata.is_normalized("NFC", value) else ascii(value)
        if value is None or isinstance(value, int | Variable):
            return str(value)
        if isinstance(value, FeatDict | FeatList):
            return self.structure(value)
        if isinstance(value, Expression):
            return f"<{value}>"
        if type(value) in SEQUENCES:
            opening, between, closing = SEQUENCES[type(value)]
            # A union of one item needs its `+` too.
            items = list(value) * (2 if isinstance(value, FeatureValueUnion) and len(value) == 1 else 1)
            return opening + (f" {between} ".join(map(self.value, items)) or "/") + closing
        raise ValueError(f"ucp has no feature values of the type {type(value).__name__}, such as {value!r}")

    def structure(self, structure: Any, is_category: bool = False) -> str:
        """A category needs no brackets if it has only a name, but as a value that would be an atom."""
        if id(structure) in self.tags:
            return f"->({self.tags[id(structure)]})"
        tag = ""
        if self.uses[id(structure)] > 1:
            tag = f"({self.tags.setdefault(id(structure), len(self.tags) + 1)})"
        if isinstance(structure, FeatList):
            return f"{tag}[{', '.join(map(self.value, structure))}]"
        features = {name: value for name, value in structure.items() if (name, value) != (SLASH, False)}
        # As a grammar's writer would put it: `VP[NUM=?n]/NP`.
        name = features.get(TYPE)
        has_plain_name = isinstance(name, Variable) or (isinstance(name, str) and BARE_NAME.fullmatch(name))
        prefix = str(features.pop(TYPE)) if has_plain_name else ""
        gap = features.get(SLASH)
        has_plain_gap = isinstance(gap, FeatDict) and self.uses[id(gap)] == 1
        if has_plain_gap:
            del features[SLASH]
        inside = ", ".join(self.feature(name, value) for name, value in features.items())
        brackets = "" if prefix and not inside and is_category else f"[{inside}]"
        return f"{tag}{prefix}{brackets}" + (f"/{self.structure(gap, is_category=True)}" if has_plain_gap else "")

    def feature(self, name: Any, value: Any) -> str:
        if name not in (TYPE, SLASH) and not (isinstance(name, str) and FEATURE_NAME.fullmatch(name)):
            raise ValueError(f"ucp has no feature with a name such as {name!r}")
        if isinstance(value, bool) and isinstance(name, str):
            return f"{'+' if value else '-'}{name}"
        text = self.value(value)
        return f"{name}{text}" if text.startswith("->") else f"{name}={text}"

"""Checks of arguments, so that a wrong one is named."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")
Sentence = str | Iterable[str]


def listed(name: str, values: Iterable[T]) -> list[T]:
    """A string is refused, since its characters would pass for the items."""
    if isinstance(values, str | bytes | os.PathLike) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list, not {type(values).__name__}")
    return list(values)


def text(name: str, value: object) -> str:
    """A lone surrogate raises `UnicodeEncodeError`."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    value.encode()
    return value


def sentence(value: Sentence) -> str | list[str]:
    """A line, or a list of words."""
    if isinstance(value, str):
        return text("a sentence", value)
    return [text("a word", word) for word in listed("a sentence that is no string", value)]


def positive(name: str, value: int | None) -> int | None:
    """`None` stands for the default."""
    if value is not None and value < 1:
        raise ValueError(f"{name} must be at least 1, not {value}")
    return value


def limits(
    max_steps: int | None = None,
    max_depth: int | None = None,
    max_edges: int | None = None,
    max_memory_mb: int | None = None,
) -> tuple[int | None, int | None, int | None, int | None]:
    """In the order that the native classes take them."""
    return (
        positive("max_steps", max_steps),
        positive("max_depth", max_depth),
        positive("max_edges", max_edges),
        positive("max_memory_mb", max_memory_mb),
    )

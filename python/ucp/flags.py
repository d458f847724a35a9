"""The library's messages name the command's flags. Here they name Python's arguments."""

from __future__ import annotations

import re

# `{}` is the flag's value, if the message gives one.
ARGUMENTS = {
    "-c": "codes",
    "--algorithm": 'algorithm="{}"',
    "--all-languages": "all_languages=True",
    "--counts": "counts=True",
    "--encoding": "encoding",
    "--error": 'error="{}"',
    "--from-input": 'from_input=["{}"]',
    "--lexicon": "lexicons",
    "--markup": 'markup="{}"',
    "--max-depth": "max_depth",
    "--max-edges": "max_edges",
    "--max-memory": "max_memory_mb",
    "--max-steps": "max_steps",
    "--max-trees": "max_trees",
    "--no-model": "model=False",
    "--no-pruning": "pruning=False",
    "--span": "span",
    "--tags": "tags",
    "--format count": "count",
    "--format json": "entries",
    "ucp parse": "ucp.Parser",
}
MENTION = re.compile(r"`(-[-a-z]+|ucp parse)(?: ([^`]+))?`")


def with_arguments(text: str) -> str:
    """What has no argument stays as it is."""

    def argument(mention: re.Match[str]) -> str:
        pattern = ARGUMENTS.get(mention[0].strip("`")) or ARGUMENTS.get(mention[1])
        if pattern is None:
            return mention[0]
        return f"`{pattern.format(mention[2]) if mention[2] or '{}' not in pattern else pattern.split('=')[0]}`"

    return MENTION.sub(argument, text)

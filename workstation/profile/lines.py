"""The line on which a TOML file states a value, which `tomllib` does not tell."""

import tomllib
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from typing import Any


def line_of(text: str, keys: Sequence[str | int]) -> int:
    """The first line by which the file has said as much of these keys as it says in all."""
    lines = text.split("\n")
    whole = _depth(tomllib.loads(text), keys)

    def said(count: int) -> bool:
        # A beginning of the file is read by closing the list it stops in, or else by going on a line.
        for end in range(count, len(lines) + 1):
            for closing in ("", "\n]"):
                with suppress(tomllib.TOMLDecodeError):
                    return _depth(tomllib.loads("\n".join(lines[:end]) + closing), keys) == whole
        return True

    return max(1, bisect_left(range(len(lines) + 1), True, key=said))


def _depth(value: Any, keys: Sequence[str | int]) -> int:
    for depth, key in enumerate(keys):
        try:
            value = value[key]
        except LookupError, TypeError:
            return depth
    return len(keys)

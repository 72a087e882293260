"""The inputs of a table: all of Unicode, or a list of words, divided into a few columns."""

import sys
from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

KINDS = frozenset("dwso")
"""Every character is a digit, another word character, a space or something other."""
UNNAMED = "\0"
"""The character that stands for every word a pattern does not name."""

_LISTABLE = 128
_KIND_LABELS = {"d": r"\d", "w": r"\w", "s": r"\s"}

Piece = tuple[int, str]
"""The characters of one kind between two neighbouring cuts, known by the lower cut."""


class CharacterSet(NamedTuple):
    ranges: tuple[tuple[int, int], ...] = ()
    kinds: frozenset[str] = frozenset()
    negated: bool = False

    def holds(self, piece: Piece) -> bool:
        point, kind = piece
        return (kind in self.kinds or any(low <= point <= high for low, high in self.ranges)) != self.negated


def kind_of(character: str) -> str:
    if character.isdecimal():
        return "d"
    if character.isalnum() or character == "_":
        return "w"
    return "s" if character.isspace() else "o"


def pieces(sets: Sequence[CharacterSet]) -> Iterator[Piece]:
    """Divide Unicode so finely that no set holds only part of a piece."""
    cuts = {cut for given in sets for low, high in given.ranges for cut in (low, high + 1)}
    for low, end in pairwise(sorted(cuts | {0, sys.maxunicode + 1})):
        kinds = {kind_of(chr(point)) for point in range(low, end)} if end - low <= _LISTABLE else KINDS
        yield from ((low, kind) for kind in sorted(kinds))


class Alphabet(dict[str, int]):
    """The column of any input, worked out when it is first asked for."""

    def __init__(self, columns: Mapping[Piece, int], words: Mapping[str, str] | None = None) -> None:
        """In a table of words, `words` gives the character that stands for each."""
        super().__init__()
        self.columns = columns
        self._cuts = sorted({low for low, _kind in columns})
        self.words = words

    def __missing__(self, symbol: str) -> int:
        character = symbol if self.words is None else self.words.get(symbol, UNNAMED)
        low = self._cuts[bisect_right(self._cuts, ord(character)) - 1]
        self[symbol] = column = self.columns[low, kind_of(character)]
        return column

    @property
    def named(self) -> list[str]:
        """The words of a table of words; printable ASCII for a table of characters."""
        return [chr(point) for point in range(32, 127)] if self.words is None else list(self.words)

    def label(self, columns: Collection[int]) -> str | None:
        """The inputs of these columns in short; None if they take whatever the pattern does not name."""
        if self.words is not None:
            named = sorted(
                (word for word in self.words if self[word] in columns), key=lambda w: w[-1].isdigit()
            )
            return None if self[UNNAMED] in columns else " ".join(named)
        beyond = {
            kind
            for (low, kind), column in self.columns.items()
            if low == self._cuts[-1] and column in columns
        }
        if "o" in beyond:
            return None
        points = sorted({*range(32, 127), *self._cuts[1:-1]})
        listed = [one for one in map(chr, points) if self[one] in columns and kind_of(one) not in beyond]
        return " ".join([*_ranges(listed), *(_KIND_LABELS[kind] for kind in sorted(beyond))]) or "…"


def _ranges(characters: Sequence[str]) -> list[str]:
    runs: list[str] = []
    for character in characters:
        if runs and (runs[-1] + character).isalnum() and ord(runs[-1][-1]) + 1 == ord(character):
            runs[-1] += character
        else:
            runs.append(character.replace(" ", "␣") if character.isprintable() else repr(character)[1:-1])
    return [
        f"{run[0]}{'-' if len(run) > 2 else ' '}{run[-1]}" if run[1:] and run.isalnum() else run
        for run in runs
    ]

"""The text under the cursor, and what the editing keys do to it."""

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from workstation.record.text import nfc, printable

_BREAKS = re.compile(r"[ \t]*[\r\n][\r\n \t]*")


class Line(NamedTuple):
    text: str = ""
    cursor: int = 0
    anchor: int | None = None
    """The other end of the selection, which gives way to whatever is typed next."""

    @classmethod
    def of(cls, text: str, selected: bool = False) -> Line:
        return cls(text, len(text), 0 if selected else None)

    @property
    def span(self) -> tuple[int, int]:
        """Where the selection begins and ends; at the cursor if there is none."""
        other = self.cursor if self.anchor is None else self.anchor
        return min(self.cursor, other), max(self.cursor, other)

    @property
    def selected(self) -> str:
        return self.text[slice(*self.span)]

    def inserting(self, typed: str) -> Line:
        start, end = self.span
        before = self.text[:start]
        if unicodedata.combining(typed[:1] or " "):
            # Some keyboards send an accent after its letter.
            before, typed = before[:-1], nfc(before[-1:] + typed)
        return Line(before + typed + self.text[end:], len(before + typed))

    def at(self, cursor: int) -> Line:
        return Line(self.text, cursor)

    def selecting_to(self, cursor: int) -> Line:
        return Line(self.text, cursor, self.cursor if self.anchor is None else self.anchor)

    def selecting_word(self) -> Line:
        words = (word.span() for word in re.finditer(r"[\w\u0300-\u036f]+|.", self.text))
        start, end = next((span for span in words if span[1] > self.cursor), (0, len(self.text)))
        return Line(self.text, end, start)

    def cut_to(self, other: int) -> Line:
        return (self if self.selected else Line(self.text, self.cursor, other)).inserting("")

    def previous(self) -> int:
        """A letter and the accents stored after it are one step."""
        place = max(self.cursor - 1, 0)
        while place and unicodedata.combining(self.text[place]):
            place -= 1
        return place

    def following(self) -> int:
        place = min(self.cursor + 1, len(self.text))
        while place < len(self.text) and unicodedata.combining(self.text[place]):
            place += 1
        return place

    def word_start(self) -> int:
        behind = self.text[: self.cursor][::-1]
        gap = len(behind) - len(behind.lstrip())
        return self.cursor - gap - len(behind[gap:].partition(" ")[0])

    def word_end(self) -> int:
        ahead = self.text[self.cursor :]
        gap = len(ahead) - len(ahead.lstrip())
        return self.cursor + gap + len(ahead[gap:].partition(" ")[0])


_MOVES: dict[str, Callable[[Line], int]] = {
    "left": Line.previous,
    "right": Line.following,
    "ctrl+left": Line.word_start,
    "ctrl+right": Line.word_end,
    "home": lambda line: 0,
    "end": lambda line: len(line.text),
}
_ERASURES: dict[str, Callable[[Line], int]] = {
    "backspace": Line.previous,
    "delete": Line.following,
    "ctrl+w": Line.word_start,
    "ctrl+backspace": Line.word_start,
    "ctrl+delete": Line.word_end,
    "ctrl+u": lambda line: 0,
}
CUTS = ("ctrl+x", "shift+delete")
COPIES = ("ctrl+c", "ctrl+insert", *CUTS)
"""The keys that put the selection on the clipboard."""


def _edit(make: Callable[[Line, int], Line], reach: Callable[[Line], int]) -> Callable[[Line], Line]:
    return lambda line: make(line, reach(line))


EDITS: dict[str, Callable[[Line], Line]] = {
    **{key: _edit(Line.at, reach) for key, reach in _MOVES.items()},
    **{re.sub(r"(\w+)$", r"shift+\1", key): _edit(Line.selecting_to, reach) for key, reach in _MOVES.items()},
    **{key: _edit(Line.cut_to, reach) for key, reach in _ERASURES.items()},
    **dict.fromkeys(COPIES, lambda line: line),
    **dict.fromkeys(CUTS, lambda line: line.inserting("")),
    "left": lambda line: line.at(line.span[0] if line.selected else line.previous()),
    "right": lambda line: line.at(line.span[1] if line.selected else line.following()),
    "ctrl+a": lambda line: Line.of(line.text, selected=True),
}


def one_line(pasted: str) -> str:
    """Pasted text, its line breaks turned into spaces."""
    return printable(_BREAKS.sub(" ", pasted.strip("\r\n\ufeff")))


def pasted_lines(pasted: str) -> list[str]:
    return [line for part in _BREAKS.split(pasted) if (line := one_line(part)).strip()]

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
    selected: bool = False
    """The whole text gives way to whatever is typed next."""

    @classmethod
    def of(cls, text: str, selected: bool = False) -> "Line":
        return cls(text, len(text), selected and bool(text))

    def inserting(self, typed: str) -> "Line":
        if self.selected:
            return Line.of(typed)
        before = self.text[: self.cursor]
        if unicodedata.combining(typed[:1] or " "):
            # Some keyboards send an accent after its letter.
            before, typed = before[:-1], nfc(before[-1:] + typed)
        return Line(before + typed + self.text[self.cursor :], len(before + typed))

    def at(self, cursor: int) -> "Line":
        return Line(self.text, cursor)

    def cut_to(self, other: int) -> "Line":
        if self.selected:
            return Line()
        start, end = sorted((self.cursor, other))
        return Line(self.text[:start] + self.text[end:], start)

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


EDITS: dict[str, Callable[[Line], Line]] = {
    "left": lambda line: line.at(line.previous()),
    "right": lambda line: line.at(line.following()),
    "ctrl+left": lambda line: line.at(line.word_start()),
    "ctrl+right": lambda line: line.at(line.word_end()),
    "home": lambda line: line.at(0),
    "ctrl+a": lambda line: line.at(0),
    "end": lambda line: line.at(len(line.text)),
    "ctrl+e": lambda line: line.at(len(line.text)),
    "backspace": lambda line: line.cut_to(line.previous()),
    "delete": lambda line: line.cut_to(line.following()),
    "ctrl+w": lambda line: line.cut_to(line.word_start()),
    "ctrl+backspace": lambda line: line.cut_to(line.word_start()),
    "ctrl+u": lambda line: line.cut_to(0),
}


def one_line(pasted: str) -> str:
    """Pasted text, its line breaks turned into spaces."""
    return printable(_BREAKS.sub(" ", pasted.strip("\r\n\ufeff")))


def pasted_lines(pasted: str) -> list[str]:
    return [line for part in _BREAKS.split(pasted) if (line := one_line(part)).strip()]

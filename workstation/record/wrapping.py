"""Breaking styled text into lines, by the measure of a terminal or of a font."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from math import inf

from rich.cells import cell_len

from workstation.record.text import printable

Run = tuple[str, str]
"""Text and its style."""
Width = Callable[[str, str], float]
Line = tuple[list[Run], float]
"""Runs, and how wide they are together."""

# A sign of ISBD stays with the word before it, so that no line begins with one.
_WORD = re.compile(r" *[^ ]+(?: (?:[:;/=]|--)(?= |$))? *| +")
_SPARE_SPACE = re.compile("(?<![^ ]) ")
_ELLIPSIS = "…"


def cells(text: str, style: str = "") -> int:
    """The measure of a terminal, where 日 takes two cells and an accent none."""
    return len(text) if text.isascii() else cell_len(text)


def wrapped(text: str, width: int, first: int = 0, rest: int = 0, *, whole_words: bool = False) -> list[str]:
    """Lines of at most `width` cells, the first and the rest indented; none for a blank text."""
    text = printable(text).strip()
    lines = wrap([(text, "")], cells, max(width - first, 2), max(width - rest, 2), whole_words=whole_words)
    texts = [runs[0][0].replace("\u00a0", " ") for runs, _used in lines if runs]
    return [" " * (rest if place else first) + line for place, line in enumerate(texts)]


@lru_cache(maxsize=4096)
def line_starts(text: str, width: int) -> tuple[int, ...]:
    """Where each line begins in a text that is being edited, where even spaces take room."""
    starts = [0]
    for runs, _used in wrap([(_SPARE_SPACE.sub("_", text), "")], cells, width - 1, width - 1)[:-1]:
        end = starts[-1] + len(runs[0][0])
        starts.append(end + (text[end] == " " != text[end - 1]))
    return tuple(starts)


def wrap(
    runs: Iterable[Run], width: Width, first: float, rest: float, *, whole_words: bool = False
) -> list[Line]:
    """Fill lines of these widths. A word longer than a line is cut, after a hyphen if it has one."""
    lines: list[Line] = []
    line: list[Run] = []
    used, room = 0.0, first
    for text, style in runs:
        taken = ""
        space = width(" ", style)
        for word, wide in _words(text, style, width, inf if whole_words else min(first, rest)):
            if used and used + wide - (space if word[-1] == " " else 0) > room and word.strip():
                lines.append(_finished([*line, (taken, style)], used, width))
                line, taken, used, room = [], "", 0.0, rest
                word = word.lstrip(" ")
                wide = width(word, style)
            taken += word
            used += wide
        line.append((taken, style))
    return [*lines, _finished(line, used, width)]


def _words(text: str, style: str, width: Width, most: float) -> Iterator[tuple[str, float]]:
    for word in _WORD.findall(text):
        wide = width(word, style)
        if wide <= most or width(word.rstrip(), style) <= most:
            yield word, wide
            continue
        start = 0
        while start < len(word):
            part = word[start : start + max(1, _fitting(word[start : start + 500], style, width, most))]
            if word[start + len(part) :].strip():
                part = part[: part.rfind("-", 1) + 1] or part
            yield part, width(part, style)
            start += len(part)


def _finished(line: list[Run], used: float, width: Width) -> Line:
    line = [run for run in line if run[0]]
    if line:
        text, style = line[-1]
        line[-1] = (text.rstrip(" "), style)
        used -= (len(text) - len(line[-1][0])) * width(" ", style)
    return line, used


def _fitting(text: str, style: str, width: Width, room: float) -> int:
    """How many of the first characters fit."""
    for count, character in enumerate(text):
        room -= width(character, style)
        if room < -1e-6:
            return count
    return len(text)


def clip(text: str, style: str, width: Width, room: float, *, keep_end: bool = False) -> str:
    """As much of the text as fits, with an ellipsis where it was cut."""
    if width(text, style) <= room:
        return text
    room -= width(_ELLIPSIS, style)
    if keep_end:
        return _ELLIPSIS + text[len(text) - _fitting(text[::-1], style, width, room) :].lstrip()
    return text[: _fitting(text, style, width, room)].rstrip() + _ELLIPSIS

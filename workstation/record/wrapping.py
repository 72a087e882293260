"""Breaking styled text into lines, by the measure of a terminal or of a font."""

import re
from collections.abc import Callable, Iterable, Iterator

Run = tuple[str, str]
"""Text and its style."""
Width = Callable[[str, str], float]
Line = tuple[list[Run], float]
"""Runs, and how wide they are together."""

# A sign of ISBD stays with the word before it, so that no line begins with one.
_WORD = re.compile(r" *[^ ]+(?: (?:[:;/=]|--)(?= |$))? *| +")
_ELLIPSIS = "…"


def wrap(runs: Iterable[Run], width: Width, first: float, rest: float) -> list[Line]:
    """Fill lines of these widths. A word longer than a line is cut where the line ends."""
    lines: list[Line] = []
    line: list[Run] = []
    used, room = 0.0, first
    for text, style in runs:
        taken = ""
        space = width(" ", style)
        for word, wide in _words(text, style, width, min(first, rest)):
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

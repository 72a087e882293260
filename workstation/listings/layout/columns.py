"""How wide the columns of a table are."""

from collections.abc import Sequence
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from workstation.listings.model import Align, Bar, Cells, Column, Total
from workstation.record.text import printable
from workstation.record.wrapping import Width

_BAR_SHARE = 0.35
_LONGEST_WORD_SHARE = 0.4


class Place(NamedTuple):
    x: float
    width: float
    align: Align


def column_places(
    columns: Sequence[Column], rows: Sequence[Cells | Total], width: Width, em: float, room: float
) -> list[Place]:
    """Each column first gets its longest word or figure; then they share what is left."""
    least, wanted = [1] * len(columns), [1] * len(columns)
    for row in [Total([column.title for column in columns]), *rows]:
        cells, style = (row.cells, "bold") if isinstance(row, Total) else (row, "plain")
        for place, cell in enumerate(cells[: len(columns)]):
            if isinstance(cell, Bar):
                word, whole = 0.0, room * _BAR_SHARE
            else:
                text = printable(cell)
                word = min(max(width(word, style) for word in text.split(" ")), room * _LONGEST_WORD_SHARE)
                whole = width(text, style)
            least[place], wanted[place] = max(least[place], ceil(word)), max(wanted[place], ceil(whole))
    gaps = len(columns) - 1
    gap = em if sum(least) + em * gaps <= room else em // 2
    inside = int(room - gap * gaps)
    least = [max(1, given) for given in _shared(least, inside)]
    more = _shared([most - given for most, given in zip(wanted, least, strict=True)], inside - sum(least))
    widths = [given + extra for given, extra in zip(least, more, strict=True)]
    starts = accumulate((wide + gap for wide in widths), initial=0.0)
    return [Place(x, wide, column.align) for x, wide, column in zip(starts, widths, columns, strict=False)]


def _shared(claims: Sequence[int], room: int) -> list[int]:
    """Small claims are met in full, and the large ones share the rest equally."""
    given = list(claims)
    for done, place in enumerate(sorted(range(len(claims)), key=claims.__getitem__)):
        given[place] = min(claims[place], max(room, 0) // (len(claims) - done))
        room -= given[place]
    return given

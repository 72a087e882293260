"""A row of a spreadsheet, whatever kind of file it came from."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from workstation.language import Message

MOST_COLUMNS = 16_384


class Row(NamedTuple):
    number: int
    cells: list[str]
    """Trimmed, without the empty ones at the end; never empty."""
    fault: Message | None = None


def row_of(number: int, cells: Iterable[str], fault: Message | None = None) -> Row | None:
    trimmed = [cell.strip().strip("\u200b").replace("\xa0", " ") for cell in cells]
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    return Row(number, trimmed, fault) if trimmed else None


def cell_text(value: object) -> str:
    """A workbook's number or date as a person would have typed it."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and not (value.hour or value.minute):
        value = value.date()
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value).replace("_x000D_", "")

"""The year grid: a sign for each issue under its month, or for a frequent title under its day."""

from collections.abc import Sequence
from typing import NamedTuple

from workstation.numbering.wording import month_names
from workstation.serials.standing import Standing

_MOST_IN_A_MONTH = 5


class Grid(NamedTuple):
    titles: list[str]
    rows: list[tuple[str, list[list[Standing]]]]
    width: int
    """Of a column."""


def grid(listed: Sequence[Standing], around: Standing, lines: int = 3) -> Grid:
    """The years, or months, nearest to one issue."""

    def day(one: Standing) -> str:
        return one.issue.received or one.issue.due if one.issue.title or not one.issue.due else one.issue.due

    here = day(around) or max(map(day, listed))
    dated = [one for one in listed if day(one)]
    by_days = sum(day(one)[:7] == here[:7] and not one.issue.title for one in dated) > _MOST_IN_A_MONTH or (
        not around.issue.title and around.issue.designation.pattern.yearly > 12 * _MOST_IN_A_MONTH
    )
    cut, columns = (7, 31) if by_days else (4, 12)
    keys = sorted({day(one)[:cut] for one in dated})
    start = max(min(keys.index(here[:cut]) - 1, len(keys) - lines), 0) if keys else 0
    rows: dict[str, list[list[Standing]]] = {
        key: [[] for _ in range(columns)] for key in keys[start : start + lines]
    }
    for one in dated:
        if cells := rows.get(day(one)[:cut]):
            cells[int(day(one)[cut + 1 : cut + 3]) - 1].append(one)
    if by_days:
        return Grid([str(n) * (n == 1 or not n % 5) for n in range(1, 32)], list(rows.items()), 2)
    return Grid([name.rstrip(".")[:3] for name in month_names()], list(rows.items()), _MOST_IN_A_MONTH + 1)

"""The codes of 853 $y: the dates and numbers that are published, omitted or combined."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from workstation.errors import AsientoError
from workstation.language import _

WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")

_MONTH, _DAY = "(?P<month>0[1-9]|1[0-2])", "(?P<day>0[1-9]|[12][0-9]|3[01])"
_WEEK, _WEEKDAY = "(?P<week>0[0-5]|9[7-9])", f"(?P<weekday>{'|'.join(WEEKDAYS)})"
_SHAPES = {
    "d": (_WEEKDAY, _DAY, _MONTH + _DAY),
    "w": (_WEEK + _WEEKDAY, f"{_MONTH}{_WEEK}{_WEEKDAY}?", "(?P<week_of_year>0[1-9]|[1-4][0-9]|5[0-3])"),
    "m": (_MONTH,),
    "s": ("(?P<season>2[1-4])",),
    "y": ("yyy(?P<nth_year>[1-9])", "(?P<year>[0-9]{4})"),
    "e": ("(?P<number>[0-9]{1,9})",),
}


@dataclass(frozen=True, slots=True)
class Code:
    """What is 0 is not stated."""

    year: int = 0
    nth_year: int = 0
    season: int = 0
    month: int = 0
    week: int = 0
    """Of the month; 99 is the last, 98 and 97 those before it."""
    week_of_year: int = 0
    day: int = 0
    weekday: int = 0
    """Monday is 1."""
    number: int = 0

    def covers(self, day: date) -> bool:
        week = (day.day + 6) // 7
        if self.week > 5:
            week = 99 - (monthrange(day.year, day.month)[1] - day.day) // 7
        return (
            self.year in (0, day.year)
            and self.month in (0, day.month)
            and self.day in (0, day.day)
            and self.weekday in (0, day.isoweekday())
            and self.week in (0, week)
            and self.week_of_year in (0, day.isocalendar().week)
        )


Group = tuple[Code, ...]
"""One code, or those of a combined issue."""


@dataclass(frozen=True, slots=True)
class Rule:
    verb: str
    """`p` published, `o` omitted or `c` combined."""
    unit: str
    """`d`, `w`, `m`, `s` or `y`; or `e1`, `e2`… for a level of the numbering."""
    groups: tuple[Group, ...]


def rule_of(text: str) -> Rule:
    found = re.fullmatch("([poc])([dwmsy]|e[1-6])(.+)", "".join(text.lower().split()))
    if not found:
        raise AsientoError(
            _("$y {text}: it takes p, o or c, then d, w, m, s, y, e1 or e2, then the codes.").format(
                text=text
            )
        )
    verb, unit, listed = found.groups()
    groups = (re.split("[/-]", group) for group in listed.strip(",").split(","))
    return Rule(verb, unit, tuple(tuple(_code(text, unit, part) for part in group) for group in groups))


def _code(rule: str, unit: str, text: str) -> Code:
    for shape in _SHAPES[unit[0]]:
        if found := re.fullmatch(shape, text.zfill(2) if text else ""):
            parts = {name: part for name, part in found.groupdict().items() if part}
            return Code(**{n: WEEKDAYS.index(p) + 1 if n == "weekday" else int(p) for n, p in parts.items()})
    raise AsientoError(_("$y {text}: '{code}' is not a code of that kind.").format(text=rule, code=text))

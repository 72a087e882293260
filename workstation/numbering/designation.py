"""What names one issue: the subfields of its 863, and the dates they stand for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.dates import Span, months_on, next_span, years_spanned
from workstation.numbering.numerals import numbers_in
from workstation.numbering.pattern import CAPTIONED, Pattern, notation_of, subfields_in

LAST_YEAR = 9000


@dataclass(frozen=True, slots=True)
class Designation:
    pattern: Pattern
    subfields: tuple[tuple[str, str], ...]
    span: Span | None
    """It may be finer than the subfields: a weekly dated by month still comes on a day."""
    usual_day: int = 0
    """The day of the month on which the title comes, if this issue's month is too short for it."""

    @property
    def values(self) -> dict[str, str]:
        return dict(self.subfields)

    @property
    def notation(self) -> str:
        return notation_of(self.subfields)

    @property
    def year(self) -> str:
        values = self.values
        return next((values.get(level.code, "") for level in self.pattern.levels if level.unit == "year"), "")

    def place(self, end: int = 0) -> tuple[int, ...]:
        """Where it, or with `end` 1 the last of its numbers, falls among the issues of its pattern."""
        values, counted = self.values, self.pattern.counted()
        numbers = tuple(numbers_in(level, values[level.code])[end] for level in counted)
        if not counted:
            return (self.span[end].toordinal() if self.span else 0,)
        return (int(self.year[:4] or 0), *numbers) if self.pattern.levels[0].unit else numbers


def designation_in(pattern: Pattern, notation: str, on: date | None = None) -> Designation:
    return designation(pattern, {c: v for c, v in subfields_in(notation) if c in CAPTIONED}, on)


def designation(pattern: Pattern, values: Mapping[str, str], on: date | None = None) -> Designation:
    """`on` is the day it is due, where that is known better than from its subfields."""
    values = {code: value.strip() for code, value in values.items() if value.strip()}
    if strays := sorted(values.keys() - {level.code for level in pattern.levels}):
        raise AsientoError(
            _("The issue has ${code}, for which the pattern has no caption.").format(code=strays[0])
        )
    for level in (pattern.levels[0], *pattern.counted()):
        if level.code not in values:
            raise AsientoError(_("The issue lacks its {caption}").format(caption=level.caption))
    for level in pattern.counted("abcdefgh"):
        numbers_in(level, values.get(level.code, "1"))
    stated = {
        level.unit: values[level.code] for level in pattern.levels if level.unit and level.code in values
    }
    try:
        span = _span(pattern, stated)
    except ValueError, OverflowError:
        raise AsientoError(_("{text} is not a date.").format(text=" ".join(stated.values()))) from None
    if on and "day" not in stated:
        span = Span(on, on if span is None or span.first == span.last else max(on, span.last))
    elif span and "day" not in stated and "week" not in stated:
        span = _by_its_number(pattern, values, stated, span)
    return Designation(pattern, tuple(sorted(values.items())), span)


def _span(pattern: Pattern, stated: Mapping[str, str]) -> Span | None:
    ends = {unit: [int(part) for part in re.split("[/-]", text)] for unit, text in stated.items()}
    if "year" not in ends:
        return None
    year, last_year = ends["year"][0], ends["year"][-1]
    if last_year < 100:
        last_year = year + (last_year - year) % 100
    if not 1000 <= year <= last_year <= LAST_YEAR:
        raise ValueError
    if "week" in ends and "month" not in ends:
        weeks = ends["week"]
        return Span(date.fromisocalendar(year, weeks[0], 4), date.fromisocalendar(last_year, weeks[-1], 4))
    months = ends.get("month") or ends.get("season")
    if not months:
        month, day = pattern.changes[0] if pattern.changes and pattern.yearly <= 1 else (1, 1)
        month = next((group[0].month for group in pattern.groups("p", "m")), month)
        first = date(year, month, min(day, 28))
        return Span(first, first.replace(year=last_year) if pattern.yearly <= 1 else first)
    months = [pattern.month_of(month) if 21 <= month <= 24 else month for month in months]
    days = ends.get("day") or [7 * week - 6 for week in ends.get("week", [1])]
    if years_spanned(pattern) and last_year > year:
        year += months[0] < _years_begin(pattern)
    first = date(year, months[0], days[0])
    last = date(year + (months[-1] < months[0]), months[-1], days[-1])
    return Span(first, last if last >= first else months_on(last, 1))


def _years_begin(pattern: Pattern) -> int:
    return pattern.changes[0][0] if pattern.changes else 1


def _by_its_number(
    pattern: Pattern, values: Mapping[str, str], stated: Mapping[str, str], span: Span
) -> Span:
    """Where several issues bear one date, such as a quarterly's year, the number says which this is."""
    counted, by_month = pattern.counted(), "month" in stated or "season" in stated
    sharing = round(pattern.yearly / 12 if by_month else pattern.yearly)
    if sharing <= 1 or not counted or span.first != span.last:
        return span
    lowest = counted[-1]
    number = numbers_in(lowest, values[lowest.code])[1] - 1
    if by_month:
        day = span.first + timedelta(number % sharing * {2: 14, 3: 10, 4: 7}.get(sharing, 1))
        return Span(day, day)
    year, before = span.first.year, number % (lowest.count or sharing) % sharing
    if len(counted) > 1 and 0 < lowest.count < sharing and not sharing % lowest.count:
        # Several volumes to a year: take volume 1 to have opened one.
        before += (numbers_in(counted[-2], values[counted[-2].code])[1] - 1) * lowest.count % sharing
    elif len(pattern.changes) == 1 and not pattern.levels[0].unit:
        span = Span(*[date(year, pattern.changes[0][0], 1)] * 2)
    for _issue in range(before):
        span = next_span(pattern, span)
    return (
        span if "/" in stated["year"] else Span(*(months_on(d, 12 * (year - span.first.year)) for d in span))
    )


def dated(pattern: Pattern, span: Span) -> dict[str, str]:
    """The subfields that give these dates."""

    def part(unit: str, day: date) -> int:
        if by_week := pattern.has("week") and not pattern.has("month"):
            year, week, _weekday = day.isocalendar()
        return {
            "year": year if by_week else day.year,
            "season": pattern.season_of(day.month),
            "month": day.month,
            "week": week if by_week else (day.day + 6) // 7,
            "day": day.day,
        }[unit]

    def text(unit: str) -> str:
        if unit == "year" and (more := years_spanned(pattern)) and span.first.year == span.last.year:
            year = span.first.year - (span.first.month < _years_begin(pattern))
            return f"{year}/{year + more}"
        return "/".join(dict.fromkeys(f"{part(unit, day):02d}" for day in span))

    return {level.code: text(level.unit) for level in pattern.levels if level.unit}

"""The date of the next issue: the frequency, less what is omitted, with what is combined."""

from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.pattern import Pattern
from workstation.numbering.regularity import Code, Group

# The weekdays fall on the same dates again after 28 years, so what has not come by then never will.
_YEARS_SOUGHT = 29
_DAY = timedelta(1)


class Span(NamedTuple):
    """The dates of an issue. They differ if it is combined."""

    first: date
    last: date


def months_on(day: date, months: int, usual_day: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(usual_day or day.day, monthrange(year, month + 1)[1]))


def months_between(first: date, last: date) -> int:
    return (last.year - first.year) * 12 + last.month - first.month


def by_days(pattern: Pattern) -> bool:
    return pattern.yearly > 12 or bool(pattern.groups("p", "d", "w"))


def next_span(pattern: Pattern, before: Span) -> Span:
    omitted = [
        code for group in pattern.groups("o", "d", "w", "m", "y") for code in group if not code.nth_year
    ]
    years = {code.year for group in pattern.groups("p", "y") for code in group} - {0}
    for day in _days(pattern, before) if by_days(pattern) else _months(pattern, before):
        if day.year > before.last.year + _YEARS_SOUGHT:
            break
        if not any(code.covers(day) for code in omitted) and (not years or day.year in years):
            return Span(day, _last_day(pattern, day, before))
    raise AsientoError(_("This pattern never yields an issue: every date it could have is omitted."))


def _months(pattern: Pattern, before: Span) -> Iterator[date]:
    listed = {group[0].month for group in pattern.groups("p", "m")}
    if listed:
        listed |= {group[0].month for group in pattern.groups("c", "m")}
    elif pattern.yearly > 1 and 12 % pattern.yearly:
        start = pattern.changes[0][0] if pattern.changes else 1
        listed = {(start - 1 + int(n * 12 / pattern.yearly)) % 12 + 1 for n in range(int(pattern.yearly))}
    step = 1 if listed else round(12 / pattern.yearly)
    idle = round(12 / pattern.yearly) - 12 if listed and 0 < pattern.yearly < 1 else 0
    for months in range(step + idle, 12 * _YEARS_SOUGHT, step):
        day = months_on(before.first, months)
        if (day > before.last or pattern.yearly <= 1) and (not listed or day.month in listed):
            yield day


def _days(pattern: Pattern, before: Span) -> Iterator[date]:
    day, listed = before.last, [group[0] for group in pattern.groups("p", "d", "w")]
    months = {code.month for group in pattern.groups("p", "m") for code in group}
    if len(listed) == 1 and not (listed[0].month or listed[0].week_of_year):
        # One code says on which day it comes; the frequency still says how often.
        if pattern.yearly == 26 and not (listed[0].week or listed[0].day):
            day += timedelta(7)
        elif 0 < pattern.yearly <= 12 and not months:
            day = months_on(day.replace(day=1), round(12 / pattern.yearly)) - _DAY
    for _try in range(366 * _YEARS_SOUGHT):
        day = day + _DAY if listed else _step(pattern.yearly, day)
        found = [code for code in listed if _falls_on(code, day, before.last)]
        in_season = not months or day.month in months
        if any(code.month or in_season for code in found) if listed else in_season:
            yield day


def _falls_on(code: Code, day: date, earlier: date) -> bool:
    """A week that names no day keeps the weekday of the issue before."""
    return code.covers(day) and bool(code.day or code.weekday or day.weekday() == earlier.weekday())


def _step(yearly: float, day: date) -> date:
    if yearly == 104:
        return day + timedelta(3 if day.weekday() < 3 else 4)
    if yearly == 156:
        return day + timedelta(3 if day.weekday() in (4, 5) else 2)
    if yearly in (24, 36):
        gap, last_start = (14, 14) if yearly == 24 else (10, 20)
        if day.day <= last_start and day.day < (length := monthrange(day.year, day.month)[1]):
            return day.replace(day=min(day.day + gap, length))
        return months_on(day.replace(day=min(day.day - last_start, gap)), 1)
    return day + timedelta(round(365 / yearly))


def _last_day(pattern: Pattern, day: date, before: Span) -> date:
    for group in pattern.groups("pc", "d", "w", "m", "y"):
        if len(group) > 1 and group[0].covers(day) and not group[0].nth_year:
            return _end_of(pattern, group, day)
    if pattern.yearly <= 1 and not pattern.has("month", "season", "day"):
        return months_on(day, 12 * (years_spanned(pattern) or before.last.year - before.first.year))
    # Jan./Feb. of a title that comes every two months is followed by Mar./Apr., though no rule says so.
    covered = months_between(*before) + (3 if pattern.has("season") else 1)
    fills_its_turn = before.first != before.last and covered * pattern.yearly == 12
    return (
        months_on(day, months_between(*before)) if fills_its_turn and not pattern.groups("pc", "m") else day
    )


def years_spanned(pattern: Pattern) -> int:
    """1 for a title whose years are written 2025/2026."""
    stated = [group[-1].nth_year - group[0].nth_year for group in pattern.groups("pc", "y")]
    return max(stated, default=0)


def _end_of(pattern: Pattern, group: Group, first: date) -> date:
    end = group[-1]
    if end.year:
        return months_on(first, 12 * max(end.year - first.year, 0))
    if not by_days(pattern):
        return months_on(first, (end.month - first.month) % 12) if end.month else first
    if end.day or end.weekday:
        return next((day for n in range(1, 366) if end.covers(day := first + timedelta(n))), first)
    last = first
    for day in islice(_days(pattern, Span(first, first)), 366):
        if end.covers(day):
            last = day
        elif last != first or (day - first).days > 300:
            break
    return last

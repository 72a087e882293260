"""A pattern in a clerk's terms, and the 853 that it stands for."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.dates import months_between
from workstation.numbering.designation import Designation
from workstation.numbering.numerals import numbers_in
from workstation.numbering.pattern import FREQUENCIES, Level, notation_of, pattern_of
from workstation.numbering.prediction import issues_after
from workstation.numbering.regularity import WEEKDAYS
from workstation.serials.typed import date_parts, date_text, typed_issue

Subfields = list[tuple[str, str]]


@dataclass(frozen=True, slots=True)
class Schedule:
    frequency: str = "m"
    volume: str = ""
    number: str = ""
    when: str = ""
    """These three are of the issue in hand. A title may lack volumes, numbers or both."""
    volume_caption: str = "v."
    number_caption: str = "no."
    continuous: bool = False
    per_volume: int = 0
    """0 for a volume a year."""
    begins: int = 0
    """The month of a new volume; 0 to tell it from the issue in hand."""
    omitted: Collection[int] = ()
    joined: Collection[int] = ()
    """The months that share an issue with the next."""
    double: bool = False
    """A combined issue takes a number for each month."""
    idle_days: Collection[int] = ()
    """Monday is 0."""


def first_issue(schedule: Schedule) -> Designation:
    """The issue in hand, with the pattern that predicts the rest."""
    if schedule.frequency not in FREQUENCIES:
        raise AsientoError(_("The frequencies are {codes}.").format(codes=", ".join(FREQUENCIES)))
    if "$" in schedule.volume_caption + schedule.number_caption:
        raise AsientoError(_("A caption cannot have a dollar sign."))
    units, rules, when = _calendar(schedule)
    dates = list(zip("ijk", (f"({unit})" for unit in units), strict=False))
    volume, number = schedule.volume.strip(), schedule.number.strip()
    captions = [schedule.volume_caption.strip() or "(*)", schedule.number_caption.strip() or "(*)"]
    calendar = pattern_of(notation_of([*zip("abc", (c for _code, c in dates), strict=False), *rules]))
    if not (volume or number):
        if schedule.frequency == "x":
            raise AsientoError(_("Issues that are known by their date alone need a frequency and a year."))
        return typed_issue(calendar, "", when)
    if not number or (not volume and (schedule.continuous or _outruns_a_year(schedule))):
        subfields = [("a", captions[bool(number)]), *dates, *rules]
    else:
        count, change, combined, number = _volumes(schedule, typed_issue(calendar, "", when), number)
        subfields = [
            ("a", captions[0] if volume else "(year)"),
            ("b", captions[1]),
            ("u", str(count or "var")),
        ]
        subfields += [("v", "c" if schedule.continuous else "r"), *dates, rules[0]]
        subfields += [*(change if volume else ()), *rules[1:], *combined]
    return typed_issue(pattern_of(notation_of(subfields)), f"{volume} {number}", when)


def _outruns_a_year(schedule: Schedule) -> bool:
    """Whether the number in hand is one that no count begun this year could have reached."""
    yearly = FREQUENCIES[schedule.frequency][1]
    # A year has some 53 weeks, or 366 days.
    return bool(yearly) and (yearly <= 1 or _number(schedule) > yearly + (yearly > 12) * (1 + yearly // 52))


def _number(schedule: Schedule) -> int:
    return numbers_in(Level("b", schedule.number_caption), schedule.number.strip())[0]


def _past_a_year(number: str, count: float) -> AsientoError:
    words = _(
        "Number {number} is past the {count} of a year. Say how many make a volume, or that they run on."
    )
    return AsientoError(words.format(number=number, count=round(count)))


def _opens_with_winter(schedule: Schedule, season: str) -> bool:
    """Then Winter 2027 comes before Spring 2027, whichever season is in hand."""
    if schedule.begins:
        return schedule.begins == 1
    if not schedule.number.strip() or schedule.omitted or not season.isdecimal():
        return False
    return _number(schedule) == (int(season) - 20) % 4 + 1


def _calendar(schedule: Schedule) -> tuple[list[str], Subfields, str]:
    """The parts of the date, $w with each $y, and the date in hand with any month it is joined to."""
    parts, yearly = date_parts(schedule.when), FREQUENCIES[schedule.frequency][1]
    if not parts:
        raise AsientoError(_("Give the date of the issue."))
    if yearly > 12 and "day" not in parts:
        raise AsientoError(_("Give the day of the issue too, as in 2026-03-15."))
    units, when = list(parts) if yearly else ["year"], schedule.when
    rules = [("w", schedule.frequency)]
    if schedule.omitted and yearly:
        rules.append(("y", "om" + ",".join(f"{month:02d}" for month in sorted(schedule.omitted))))
    if schedule.idle_days and yearly == 365:
        rules.append(("y", "od" + ",".join(WEEKDAYS[day] for day in sorted(schedule.idle_days))))
    if schedule.joined and 1 < yearly <= 12:
        if "month" not in parts:
            raise AsientoError(_("Months can be combined only if the issues are dated by month."))
        spans = _joined(schedule.joined)
        rules.append(("y", "cm" + ",".join(f"{first:02d}/{last:02d}" for first, last in spans)))
        for first, last in spans:
            if parts["month"] == f"{first:02d}" and "day" not in parts:
                when = f"{parts['year']}-{first:02d}/{last:02d}"
    season, two_years = parts.get("season", ""), "/" in parts["year"]
    if season and yearly == 4 and not two_years and _opens_with_winter(schedule, season):
        rules.append(("y", "ps24,21,22,23"))
    # A winter or a December/January has two years by itself; any other date, because all of them do.
    if two_years and yearly > 1 and "/" not in parts.get("month", "") and "24" not in season:
        rules.append(("y", "pyyyy1/yyy2"))
    return units, rules, when


def _joined(months: Collection[int]) -> list[tuple[int, int]]:
    spans = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last in months:
            last = last % 12 + 1
        spans.append((first, last))
    if not spans:
        raise AsientoError(_("Every month is joined to the next, so no issue would ever end."))
    return spans


def _volumes(schedule: Schedule, in_hand: Designation, number: str) -> tuple[int, Subfields, Subfields, str]:
    """The numbers in a volume, its $x, the $y of its double numbers, and the number in hand."""
    yearly, count = in_hand.pattern.yearly, schedule.per_volume
    if not (in_hand.span and 1 <= yearly <= 12):
        by_calendar = yearly > 12 and not count
        if by_calendar and not schedule.continuous and _outruns_a_year(schedule):
            raise _past_a_year(number, yearly)
        return count, [("x", f"{schedule.begins or 1:02d}")] * by_calendar, [], number
    spans = [issue.span for issue in (in_hand, *islice(issues_after(in_hand), 11)) if issue.span]
    year = [span for span in spans if months_between(spans[0].first, span.first) < 12]
    sizes = [1 + int(months_between(*span) * yearly // 12) * schedule.double for span in year]
    first, last = numbers_in(Level("b", schedule.number_caption), number)
    if first == last and sizes[0] > 1 and number.isdecimal():
        number = f"{first}/{first + sizes[0] - 1}"
    if count and count != sum(sizes):
        if max(sizes) > 1:
            raise AsientoError(_("Double numbers can be predicted only with one volume a year."))
        return count, [], [], number
    if first > sum(sizes) and not schedule.continuous:
        raise _past_a_year(number, sum(sizes))
    if schedule.begins or schedule.continuous:
        start = min(range(len(year)), key=lambda at: (year[at].first.month - (schedule.begins or 1)) % 12)
    else:
        start = min(range(len(year)), key=lambda at: (first - 1 + sum(sizes[:at])) % sum(sizes))
    doubles, counted = [], first - 1
    for size in sizes:
        place = counted % sum(sizes) + 1
        doubles += [(place, place + size - 1)] * (size > 1)
        counted += size
    combined = [("y", "ce2" + ",".join(f"{low}/{high}" for low, high in sorted(doubles)))] * bool(doubles)
    month = year[start].first.month
    change = in_hand.pattern.season_of(month) if in_hand.pattern.has("season") else month
    by_year_alone = not in_hand.pattern.has("month", "season")
    return sum(sizes), [("x", f"{change:02d}")] * (not by_year_alone), combined, number


def schedule_of(issue: Designation) -> Schedule:
    """As near as a clerk's terms come to its pattern, for changing it."""
    pattern, values = issue.pattern, issue.values
    counted = pattern.counted()
    volume = counted[0] if len(counted) > 1 else None
    number = counted[1 if volume else 0] if counted else None
    joined = [group for group in pattern.groups("pc", "m") if len(group) > 1]
    by_year = bool(pattern.changes) or not volume
    return Schedule(
        min(FREQUENCIES, key=lambda code: abs(FREQUENCIES[code][1] - pattern.yearly)),
        values[volume.code] if volume else "",
        values[number.code] if number else "",
        date_text(issue),
        volume.caption if volume else Schedule().volume_caption,
        number.caption if number else Schedule().number_caption,
        continuous=number is not None and number.continuity != "r",
        per_volume=number.count if number and not (by_year and len(pattern.changes) < 2) else 0,
        begins=pattern.changes[0][0]
        if pattern.changes and number and (number.continuity != "r" or not number.count)
        else 0,
        omitted={code.month for group in pattern.groups("o", "m") for code in group},
        joined={
            (g[0].month + n - 1) % 12 + 1 for g in joined for n in range((g[-1].month - g[0].month) % 12)
        },
        double=bool(pattern.groups("c", "e2")),
        idle_days={code.weekday - 1 for group in pattern.groups("o", "d") for code in group if code.weekday},
    )

"""The issue that follows another."""

from collections.abc import Iterator
from functools import lru_cache

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.dates import Span, by_days, months_on, next_span
from workstation.numbering.designation import LAST_YEAR, Designation, dated, designation
from workstation.numbering.numerals import numbers_in, written
from workstation.numbering.pattern import ALTERNATIVE, Level, Pattern, pattern_of

MOST_IN_A_RUN = 40_000
"""More than a century of a daily."""


def issues_after(issue: Designation) -> Iterator[Designation]:
    while True:
        yield (issue := following(issue))


def run_of(first: Designation, last: Designation) -> list[Designation]:
    """Both, and the issues between them."""
    run, end = [first], last.place()
    if first.place() > end:
        raise AsientoError(_("The last issue comes before the first."))
    while run[-1].place(1) < end:
        run.append(following(run[-1]))
        if len(run) > MOST_IN_A_RUN:
            break
    if not run[-1].place() <= end <= run[-1].place(1):
        raise AsientoError(_("The pattern does not lead from the first issue to the last."))
    return run


@lru_cache(maxsize=20_000)
def following(issue: Designation) -> Designation:
    pattern, before, counted = issue.pattern, issue.values, issue.pattern.counted()
    span, usual_day = None, 0
    if issue.span and pattern.is_regular:
        if issue.span.last.year >= LAST_YEAR:
            raise AsientoError(_("{text} is not a date.").format(text=LAST_YEAR + 1))
        more_pieces = counted and numbers_in(counted[-1], before[counted[-1].code])[1] % pattern.pieces
        span = issue.span if more_pieces else next_span(pattern, issue.span)
        if issue.usual_day and not by_days(pattern):
            span = Span(*(months_on(day, 0, issue.usual_day) for day in span))
        wanted = issue.usual_day or issue.span.first.day
        usual_day = wanted if span.first.day < wanted and not by_days(pattern) else 0
    elif not counted:
        raise AsientoError(_("Issues that are known by their date alone need a frequency and a year."))
    values = dated(pattern, span) if span else _months_alone(issue)
    top = pattern.levels[0]
    if top.unit and counted:
        # The year stands for the volume.
        turns = values[top.code] != before[top.code] if span else None
        numbers, turned = _counted_on(pattern, counted, before, turns, has_top=False)
        if not span and before.get(top.code, "").isdecimal():
            values[top.code] = str(int(before[top.code]) + turned)
        values |= numbers
    elif counted:
        values |= _counted_on(pattern, counted, before, _calendar_turns(issue, span))[0]
    if alternative := [level for level in pattern.counted(ALTERNATIVE) if level.code in before]:
        values |= _counted_on(pattern, alternative, before, None)[0]
    if before.get("m", "").isdecimal() and span and issue.span:
        values["m"] = str(int(before["m"]) + span.first.year - issue.span.first.year)
    return Designation(pattern, tuple(sorted(values.items())), span, usual_day)


def _months_alone(issue: Designation) -> dict[str, str]:
    """A month or a season without a year still follows the one before."""
    if issue.pattern.has("year") or not (issue.pattern.is_regular and issue.pattern.has("month", "season")):
        return {}
    with_year = designation(pattern_of(f"{issue.pattern.notation} $l (year)"), issue.values | {"l": "2001"})
    return dated(issue.pattern, next_span(with_year.pattern, with_year.span)) if with_year.span else {}


def _calendar_turns(issue: Designation, span: Span | None) -> bool | None:
    """Whether the calendar begins a volume with the next issue. None leaves it to the count of issues."""
    pattern, counted = issue.pattern, issue.pattern.counted()
    if not (span and issue.span) or len(counted) < 2:
        return None
    level, changes = counted[1], pattern.changes
    if not numbers_in(level, issue.values[level.code])[1]:
        # A number 0 belongs to the volume that it announces.
        return False
    if not changes:
        # With neither a count nor a change, numbers that restart can only do so with the year.
        restarts_yearly = level.continuity == "r" and not level.count and not pattern.groups("p", "e2")
        return span.first.year != issue.span.first.year if restarts_yearly else None
    issues = level.count * (counted[2].count if len(counted) > 2 else 1) * len(changes) / pattern.pieces
    if issues and pattern.yearly and not pattern.rules and not 0.5 < issues / pattern.yearly < 2:
        return None
    years = range(issue.span.first.year, span.last.year + 1)
    points = [(year, month, day) for year in years for month, day in changes]
    was, was_last, now, now_last = ((day.year, day.month, day.day) for day in (*issue.span, *span))
    if level.count and _restarts(level, numbers_in(level, issue.values[level.code])[1]):
        # A change that falls inside a combined issue may be meant for it or for the next.
        inside = any(was < point <= was_last or now < point <= now_last for point in points)
        if inside:
            return None
    return any(was < point <= now for point in points)


def _restarts(level: Level, number: int) -> bool:
    return level.continuity == "r" or (not level.continuity and number <= level.count)


def _counted_on(
    pattern: Pattern, levels: list[Level], before: dict[str, str], turns: bool | None, has_top: bool = True
) -> tuple[dict[str, str], bool]:
    """The next numbers, and whether the count ran over. `turns` is the calendar's word on the volume."""
    values = {level.code: before[level.code] for level in levels}
    for depth, level in reversed(list(enumerate(levels, start=not has_top))):
        last = numbers_in(level, before[level.code])[1]
        restarts = depth > 0 and _restarts(level, last)
        numbers = _numbers_after(pattern, level, last, restarts)
        if restarts:
            full = not numbers or (0 < level.count < numbers[0] and not _listed(pattern, level, "p"))
        else:
            full = bool(depth and level.count and not last % level.count)
        if depth and (turns or (turns is not None and depth == 1)):
            full = turns
        if full and restarts:
            numbers = _numbers_after(pattern, level, 0, restarts)
            if not numbers:
                raise AsientoError(_("This pattern never yields an issue: every number is omitted."))
        values[level.code] = "/".join(written(level, n, before[level.code]) for n in numbers or [last + 1])
        if not full:
            return values, False
    return values, True


def _listed(pattern: Pattern, level: Level, verbs: str) -> list[list[int]]:
    groups = pattern.groups(verbs, f"e{ord(level.code) - ord('a') + 1}")
    return [[code.number for code in group] for group in groups]


def _numbers_after(pattern: Pattern, level: Level, last: int, restarts: bool) -> list[int]:
    """One number, or the two ends of a combined one. Nothing when the listed numbers are used up."""
    published, combined = _listed(pattern, level, "p"), _listed(pattern, level, "pc")
    omitted = {number for group in _listed(pattern, level, "o") for number in group}
    highest = max([*omitted, *(group[-1] for group in combined), 0])
    # In continuous numbering the codes are places in the volume, unless they are too high for that.
    cycle = level.count if not restarts and highest <= level.count else 0
    for number in range(last + 1, last + 2 + min(highest + cycle, MOST_IN_A_RUN)):
        place = (number - 1) % cycle + 1 if cycle else number
        group = next((group for group in combined if group[0] == place), None)
        if place not in omitted and (group or not published):
            if restarts and not last and 0 < level.count < number and not published:
                break
            return [number, number + group[-1] - place] if group and len(group) > 1 else [number]
    return []

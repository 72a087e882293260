"""Holdings, compressed and with their gaps: v.1 (2025)-v.2:no.3 (2026), no.5."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from workstation.errors import AsientoError
from workstation.numbering.designation import Designation, designation
from workstation.numbering.numerals import numbers_in
from workstation.numbering.pattern import Level, Pattern
from workstation.numbering.prediction import following
from workstation.numbering.wording import date_words, numbering

GAP, UNPUBLISHED = "g", "n"


@dataclass(frozen=True, slots=True)
class Range:
    """One 863. Another library's may give volumes alone, so its ends are bare subfields."""

    pattern: Pattern
    first: Mapping[str, str]
    last: Mapping[str, str]
    """Empty while it is still being received."""
    then: str = ""
    """The break that follows it, as $w has it."""
    notes: str = ""
    """Its $x, $z and the like, as they stand in the field."""


def compressed(issues: Iterable[tuple[Designation, str] | str], *, singly: bool = False) -> list[Range]:
    """From the issues held, in order and each with its notes, and GAP or UNPUBLISHED for each that is not.

    A range holds only what its pattern predicts, so that it expands to the same issues; and only issues with
    the same notes, so that a note speaks of no more than it did.
    """
    ranges: list[Range] = []
    before = None
    for one in issues:
        if isinstance(one, str):
            if ranges and ranges[-1].then != GAP:
                ranges[-1] = replace(ranges[-1], then=one)
            continue
        issue, notes = one
        values = issue.values
        if (
            before
            and not ranges[-1].then
            and not singly
            and notes == ranges[-1].notes
            and _is_predicted(before, issue)
        ):
            ranges[-1] = replace(ranges[-1], last=values)
        else:
            if before and not ranges[-1].then and not _adjoins(before, issue):
                ranges[-1] = replace(ranges[-1], then=GAP)
            ranges.append(Range(issue.pattern, values, values, notes=notes))
        before = issue
    return [*ranges[:-1], replace(ranges[-1], then="")] if ranges else []


def _next(issue: Designation) -> Designation | None:
    with suppress(AsientoError):
        return following(issue)
    return None


def _is_predicted(before: Designation, issue: Designation) -> bool:
    after = _next(before) if before.pattern == issue.pattern else None
    return after is not None and after.subfields == issue.subfields


def _adjoins(before: Designation, issue: Designation) -> bool:
    """Whether no number is lacking between them, whatever their dates and patterns."""
    was, now, after = before.place(1), issue.place(), _next(before)
    if [level.unit for level in before.pattern.levels[: len(was)]] != [
        level.unit for level in issue.pattern.levels[: len(now)]
    ]:
        return False
    if (after and after.place() == now) or now == (*was[:-1], was[-1] + 1):
        return True
    if len(now) != 2 or now[0] != was[0] + 1:
        return False
    open_ended = not (before.pattern.is_regular or before.pattern.counted()[-1].count)
    return now[1] == was[1] + 1 or (now[1] == 1 and open_ended)


def _issue(pattern: Pattern, values: Mapping[str, str]) -> Designation | None:
    with suppress(AsientoError):
        return designation(pattern, values)
    return None


def statement(ranges: Sequence[Range]) -> str:
    """A comma marks a gap; a semicolon, numbers that were never published."""
    text, start, said = "", None, dict[str, str]()
    for at, this in enumerate(ranges):
        start = start or this
        if at + 1 < len(ranges) and not this.then:
            last, first = (
                _issue(this.pattern, this.last),
                _issue(ranges[at + 1].pattern, ranges[at + 1].first),
            )
            if last and first and _adjoins(last, first):
                continue
        text += _range_words(start, this, said) + ("; " if this.then == UNPUBLISHED else ", ")
        start, said = None, _heads(this.pattern, this.last)
    return text[:-2]


def _heads(pattern: Pattern, values: Mapping[str, str]) -> dict[str, str]:
    """Its volume and year, which the next range need not say again."""
    return {level.caption: values.get(level.code, "") for level in _head_levels(pattern)}


def _head_levels(pattern: Pattern) -> list[Level]:
    return [*pattern.counted()[:-1][:1], *(level for level in pattern.levels if level.unit == "year")]


def _range_words(start: Range, end: Range, said: dict[str, str]) -> str:
    first, last = start.first, end.last
    one_volume = bool(last) and first.get("a") == last.get("a")
    opens, closes = _opens_volume(start.pattern, first), _closes_volume(end.pattern, last)
    if one_volume and not (opens and closes):
        opens = closes = False
    if one_volume and opens:
        years = dict.fromkeys(filter(None, (_year(start.pattern, first), _year(end.pattern, last))))
        volume = numbering(start.pattern.counted()[:1], first) if not start.pattern.levels[0].unit else ""
        return _with_year(volume, "/".join(years))
    known = _heads(start.pattern, first) == said == _heads(end.pattern, last) and not opens
    words = _end_words(start.pattern, first, whole=opens, known=known)
    if first == last:
        return words
    if last and start.pattern.counted() and _heads(start.pattern, first) == _heads(end.pattern, last):
        lower = end.pattern.counted()[len(end.pattern.counted()) > 1 :]
        to = last.get(lower[0].code, "") if len(lower) == 1 else numbering(lower, last)
        numbers = numbering(lower if known else start.pattern.counted(), first)
        return _with_year(f"{numbers}-{to}", "" if known else _year(end.pattern, last))
    return f"{words}-{_end_words(end.pattern, last, whole=closes, known=False)}"


def _end_words(pattern: Pattern, values: Mapping[str, str], *, whole: bool, known: bool) -> str:
    counted, year = pattern.counted(), _year(pattern, values)
    if whole:
        return _with_year("" if pattern.levels[0].unit else numbering(counted[:1], values), year)
    if not counted:
        return date_words(pattern, values)
    if known:
        return numbering(counted[len(counted) > 1 :], values)
    return _with_year(numbering(counted, values), year)


def _with_year(numbers: str, year: str) -> str:
    return f"{numbers} ({year})" if numbers and year else numbers or year


def _year(pattern: Pattern, values: Mapping[str, str]) -> str:
    return next((values.get(level.code, "") for level in pattern.levels if level.unit == "year"), "")


def _opens_volume(pattern: Pattern, values: Mapping[str, str]) -> bool:
    lower = [level for level in pattern.levels[1:] if level.code in "bcdef"]
    if not any(level.code in values for level in lower):
        return bool(lower)
    with suppress(AsientoError):
        return all(numbers_in(level, values.get(level.code, "1"))[0] == 1 for level in lower)
    return False


def _closes_volume(pattern: Pattern, values: Mapping[str, str]) -> bool:
    lower = [level for level in pattern.levels[1:] if level.code in "bcdef"]
    if not any(level.code in values for level in lower):
        return bool(lower and values)
    after = (issue := _issue(pattern, values)) and _next(issue)
    return bool(after and after.values.get("a") != values.get("a"))

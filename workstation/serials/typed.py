"""An issue as a clerk types it: its numbers, as 2:7/8, and its date, as 2026-07/08 or spring 2026."""

import re

from workstation.errors import AsientoError
from workstation.language import LANGUAGES, _, translations
from workstation.numbering.designation import Designation, dated, designation
from workstation.numbering.numerals import numbers_in
from workstation.numbering.pattern import Pattern
from workstation.numbering.wording import MONTHS, SEASONS
from workstation.record.text import fold
from workstation.typed_dates import day_of


def month_or_season(word: str) -> str:
    """Its code, from its name in any language spoken; empty if it is neither."""
    for names, first in ((SEASONS, 21), (MONTHS, 1)):
        for spoken in (names, *(translations(code).get(names, "") for code in LANGUAGES if code != "en")):
            for number, name in enumerate(spoken.split(), first):
                if len(word) >= 3 and fold(word)[:3] == fold(name)[:3]:
                    return f"{number:02d}"
    return {"fall": "23", "setiembre": "09"}.get(fold(word), "")


def date_parts(text: str) -> dict[str, str]:
    """Its `year`, and any `month` or `season` and `day`. With the year last, the day comes first."""
    plain = re.sub(r"\b(de|del|of)\b|[.,]", " ", text.lower())
    # December 2026-January 2027
    plain = re.sub(r"([^\W\d]+) +([0-9]{4}) *[-/] *([^\W\d]+) +([0-9]{4})", r"\1/\3 \2/\4", plain)
    if re.fullmatch(r"\s*([0-9]{1,2}/){1,2}[0-9]{4}\s*", plain):
        plain = plain.replace("/", " ")
    words = re.sub(r"\s*/\s*|(?<=[^\W\d])\s*-\s*(?=[^\W\d])", "/", plain).replace("-", " ").split()
    words = [re.sub(r"^([0-9]{4})/\1$", r"\1", word) for word in words]
    years = [word for word in words if re.fullmatch("[0-9]{4}(/[0-9]{2,4})?", word)]
    rest = [word for word in words if word not in years]
    if (
        rest
        and years
        and (
            words[0] not in years if rest[0][0].isdigit() and rest[-1][0].isdigit() else rest[0][0].isdigit()
        )
    ):
        rest.reverse()
    numbers = [
        [p.zfill(2) if re.fullmatch("[0-9]{1,2}", p) else month_or_season(p) for p in w.split("/")]
        for w in rest
    ]
    if words and (len(years) != 1 or len(rest) > 2 or not all(all(parts) for parts in numbers)):
        raise AsientoError(
            _(
                "'{text}' is not an issue's date. Write 2026-03, 2026-07/08, 2026-03-15 or spring 2026."
            ).format(text=text)
        )
    units = ("season" if numbers and "21" <= numbers[0][0] <= "24" else "month", "day")
    return dict(zip(("year", *units), (*years, *map("/".join, numbers)), strict=False))


def date_text(issue: Designation) -> str:
    """What `date_parts` reads back."""
    stated = {level.unit: issue.values.get(level.code, "") for level in issue.pattern.levels}
    if season := stated.get("season"):
        names = dict(zip(("21", "22", "23", "24"), _(SEASONS).split(), strict=True))
        return f"{'/'.join(names.get(part, part) for part in season.split('/'))} {issue.year}"
    return "-".join(filter(None, (stated.get(unit) for unit in ("year", "month", "day"))))


def numbers_text(issue: Designation) -> str:
    return ":".join(issue.values[level.code] for level in issue.pattern.counted())


def number_parts(pattern: Pattern, text: str) -> list[str]:
    """From 2:5, `2 5` or v.2 no.5. There may be fewer than the pattern has levels."""
    for level in pattern.counted():
        text = re.sub(rf"(?<![^\W\d]){re.escape(level.caption)}(?![^\W\d])", " ", text, flags=re.IGNORECASE)
    parts = re.sub(r"[:,]|[^\W\d]+\.", " ", re.sub(r"\s*/\s*", "/", text)).split()
    if len(parts) > len(pattern.counted()):
        raise AsientoError(
            _("'{text}' has more numbers than this journal's issues.").format(text=text.strip())
        )
    return parts


def typed_issue(pattern: Pattern, numbers: str, when: str) -> Designation:
    """What the date leaves out, such as the month, is worked out from the number."""
    parts = date_parts(when)
    values = dict(
        zip((level.code for level in pattern.counted()), number_parts(pattern, numbers), strict=False)
    )
    values |= {level.code: parts[level.unit] for level in pattern.levels if level.unit in parts}
    if not parts and pattern.has("year") and (pattern.is_regular or pattern.levels[0].unit):
        raise AsientoError(_("Give the date of the issue."))
    on = None
    if "month" in parts and not pattern.has("month"):
        on = day_of(f"{parts['year'][:4]}-{parts['month'][:2]}-{parts.get('day', '01')[:2]}")
    issue = designation(pattern, values, on)
    if issue.span and pattern.is_regular:
        return designation(pattern, dated(pattern, issue.span) | values, issue.span.first)
    return issue


def is_within(named: Designation, first: str, last: str, *, whole: bool = True) -> bool:
    """With `whole`, a volume alone stands for all its numbers, and a year or a month for all its dates."""
    if not (levels := named.pattern.counted()):
        begins, ends = ("-".join(date_parts(text).values()) for text in (first, last))
        own = "-".join(value for _code, value in named.subfields)
        return begins <= own and own[: len(ends)] <= ends
    if named.pattern.levels[0].unit and whole:
        # The year stands for the volume: 2019:4.
        low, high = (
            tuple(int(n) for n in text.replace(":", " ").split() if n.isdecimal()) for text in (first, last)
        )
        return low <= named.place(1) and named.place()[: len(high)] <= high
    try:
        typed = [number_parts(named.pattern, text) for text in (first, last)]
    except AsientoError:
        return False
    low, high = (
        tuple(numbers_in(*pair)[at] for pair in zip(levels, typed[at], strict=False)) for at in (0, 1)
    )
    high = low[: len(low) - len(high)] + high if len(high) < len(low) else high
    starts, stops = (named.place(end)[-len(levels) :] for end in (0, 1))
    return bool(low) and (whole or len(low) == len(levels)) and low <= stops and starts[: len(high)] <= high

"""An issue as people read it: v.2:no.7/8 (July/Aug. 2026)."""

import re
from collections.abc import Mapping, Sequence

from workstation.language import N_, _, language
from workstation.numbering.designation import Designation
from workstation.numbering.numerals import roman
from workstation.numbering.pattern import ALTERNATIVE, Level, Pattern

MONTHS = N_("Jan. Feb. Mar. Apr. May June July Aug. Sept. Oct. Nov. Dec.")
SEASONS = N_("Spring Summer Autumn Winter")


def month_names() -> list[str]:
    return _(MONTHS).split()


def season_names() -> list[str]:
    return _(SEASONS).split()


def label(issue: Designation) -> str:
    return label_of(issue.pattern, issue.values)


def label_of(pattern: Pattern, values: Mapping[str, str]) -> str:
    numbers, when = numbering(pattern.counted(), values), date_words(pattern, values)
    if alternative := numbering(pattern.counted(ALTERNATIVE), values):
        numbers = f"{numbers}={alternative}" if numbers else alternative
    return f"{numbers} ({when})" if numbers and when else numbers or when


def numbering(levels: Sequence[Level], values: Mapping[str, str]) -> str:
    return ":".join(_captioned(level, values[level.code]) for level in levels if values.get(level.code))


def _captioned(level: Level, value: str) -> str:
    caption = "" if level.caption.startswith(("(", "[")) else level.caption
    if "rn" in level.scheme:
        value = re.sub("[0-9]{1,4}", lambda digits: roman(int(digits[0])), value)
        value = value.lower() if level.scheme[1:2] == "b" else value
    if caption.startswith("+"):
        return f"{_ordinal(value)} {caption[1:]}".strip()
    return f"{caption}{'' if caption.endswith('.') else ' '}{value}".strip()


def _ordinal(value: str) -> str:
    if not value.isdecimal():
        return value
    if language() == "es":
        return f"{value}.º"
    return value + ("th" if value[-2:-1] == "1" else {"1": "st", "2": "nd", "3": "rd"}.get(value[-1], "th"))


def date_words(pattern: Pattern, values: Mapping[str, str]) -> str:
    stated = {level.unit: values[level.code] for level in pattern.levels if values.get(level.code)}
    names = dict(enumerate(month_names(), 1)) | dict(enumerate(season_names(), 21))

    def parts(text: str) -> list[str]:
        return [part.lstrip("0") for part in text.split("/") if part]

    named = parts(stated.get("month") or stated.get("season", ""))
    months = [names.get(int(part), part) if part.isdecimal() else part for part in named]
    days = parts(stated.get("day", ""))
    if len(days) == len(months) > 1:
        days, months = [], [f"{day} {month}" for day, month in zip(days, months, strict=True)]
    week = _("week {number}").format(number="/".join(parts(stated["week"]))) if "week" in stated else ""
    return " ".join(filter(None, (week, "/".join(days), "/".join(months), stated.get("year"))))

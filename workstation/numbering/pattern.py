"""A publication pattern, read from the subfields of an 853."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.numbering.regularity import Code, Group, Rule, rule_of
from workstation.record.text import fold

FREQUENCIES = {
    "d": (N_("Daily"), 365),
    "i": (N_("Three times a week"), 156),
    "c": (N_("Twice a week"), 104),
    "w": (N_("Weekly"), 52),
    "j": (N_("Three times a month"), 36),
    "e": (N_("Every two weeks"), 26),
    "s": (N_("Twice a month"), 24),
    "m": (N_("Monthly"), 12),
    "b": (N_("Every two months"), 6),
    "q": (N_("Quarterly"), 4),
    "t": (N_("Three times a year"), 3),
    "f": (N_("Twice a year"), 2),
    "a": (N_("Yearly"), 1),
    "g": (N_("Every two years"), 1 / 2),
    "h": (N_("Every three years"), 1 / 3),
    "x": (N_("Irregular"), 0),
}
"""Each with its name and its issues in a year."""
ENUMERATION, ALTERNATIVE, CAPTIONED = "abcdef", "gh", "abcdefghijklm"
_UNITS = {
    "year": "year", "ano": "year", "season": "season", "estacion": "season", "month": "month", "mes": "month",
    "week": "week", "semana": "week", "day": "day", "dia": "day",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Level:
    code: str
    caption: str
    unit: str = ""
    """`year`, `season`, `month`, `week` or `day`, if it is a part of the date."""
    count: int = 0
    """How many make one of the level above; 0 if that varies."""
    continuity: str = ""
    scheme: str = ""


@dataclass(frozen=True, slots=True)
class Pattern:
    notation: str
    levels: tuple[Level, ...] = field(compare=False)
    yearly: float = field(compare=False)
    """Issues in a year, before any is omitted or combined; 0 if it is irregular."""
    changes: tuple[tuple[int, int], ...] = field(compare=False)
    """The month and day on which each volume begins."""
    rules: tuple[Rule, ...] = field(compare=False)
    """Seasons are given as their months."""
    winter_first: bool = field(compare=False)
    pieces: int = field(compare=False)

    def groups(self, verbs: str, *units: str) -> list[Group]:
        return [g for rule in self.rules if rule.verb in verbs and rule.unit in units for g in rule.groups]

    def has(self, *units: str) -> bool:
        return any(level.unit in units for level in self.levels)

    def counted(self, codes: str = ENUMERATION) -> list[Level]:
        """The levels that are numbers rather than parts of the date."""
        return [level for level in self.levels if level.code in codes and not level.unit]

    @property
    def is_regular(self) -> bool:
        return bool(self.yearly or self.groups("p", "d", "w", "m"))

    def month_of(self, season: int) -> int:
        return (season - 20) % 4 * 3 + 1 if self.winter_first else (season - 20) * 3

    def season_of(self, month: int) -> int:
        return 21 + ((month - 1) // 3 - self.winter_first) % 4


def subfields_in(notation: str) -> list[tuple[str, str]]:
    before, *parts = re.split("[$‡]", notation)
    if before.strip(" #\\0123456789") or not parts or not all(part[:1].isalnum() for part in parts):
        raise AsientoError(_("'{text}' is not written as subfields, like $a 1 $b 12.").format(text=notation))
    return [(part[0], part[1:].strip()) for part in parts]


def notation_of(subfields: Iterable[tuple[str, str]]) -> str:
    return " ".join(f"${code} {value}" for code, value in subfields)


@lru_cache(maxsize=512)
def pattern_of(notation: str) -> Pattern:
    subfields = [(code, value) for code, value in subfields_in(notation) if code not in "68"]
    levels, given = _levels(subfields), dict(subfields)
    rules = [rule_of(value) for code, value in subfields if code == "y"]
    # The seasons are listed in the order of the title's year.
    seasons = [(rule.verb, group) for rule in rules if rule.unit == "s" for group in rule.groups]
    published = [code.season for verb, group in seasons if verb == "p" for code in group]
    winter_first = 24 in published[:-1] or any(len(g) > 1 and g[0].season == 24 for _verb, g in seasons)
    yearly = _yearly(given.get("w", "x").lower(), rules)
    pattern = Pattern(
        notation_of(subfields), levels, yearly, (), (), winter_first, _count("p", given.get("p"))
    )
    changes = (_change(pattern, text.strip()) for text in given.get("x", "").split(",") if text.strip())
    return replace(pattern, changes=tuple(changes), rules=tuple(_in_months(pattern, rule) for rule in rules))


def _levels(subfields: list[tuple[str, str]]) -> tuple[Level, ...]:
    levels: list[Level] = []
    for code, value in subfields:
        if code in CAPTIONED:
            if any(level.code == code for level in levels):
                raise AsientoError(_("The pattern has ${code} twice.").format(code=code))
            dated = code != "m" and (value.startswith(("(", "[")) or code in "ijkl")
            levels.append(Level(code, value, _UNITS.get(fold(value).partition(" ")[0], "") * dated))
        elif code in "uvz":
            # They follow their caption; one that strayed after the chronology means the last number.
            numbered = [at for at, level in enumerate(levels) if level.code in ENUMERATION + ALTERNATIVE]
            if not numbered:
                raise AsientoError(_("${code} must follow the caption it belongs to.").format(code=code))
            levels[numbered[-1]] = _qualified(levels[numbered[-1]], code, value.lower())
        elif code not in "nopstwxy23":
            raise AsientoError(_("A pattern has no subfield ${code}.").format(code=code))
    if not any(level.unit or level.code in ENUMERATION for level in levels):
        raise AsientoError(_("The pattern has no caption, such as $a v. or $a (year)."))
    return tuple(sorted(levels, key=lambda level: level.code))


def _qualified(level: Level, code: str, value: str) -> Level:
    if code == "u":
        return replace(level, count=0 if value in ("var", "und") else _count("u", value))
    if code == "v" and value not in ("c", "r"):
        raise AsientoError(_("$v {text}: it takes r (restarts) or c (continues).").format(text=value))
    return replace(level, continuity=value) if code == "v" else replace(level, scheme=value)


def _count(code: str, text: str | None) -> int:
    if text is not None and not (re.fullmatch("[0-9]{1,4}", text) and int(text)):
        raise AsientoError(_("${code} {text}: it takes a number above 0.").format(code=code, text=text))
    return int(text or 1)


def _yearly(frequency: str, rules: list[Rule]) -> float:
    if frequency in (*FREQUENCIES, "k", "u", "z"):
        return FREQUENCIES.get(frequency, ("", 0))[1]
    if not (re.fullmatch("[0-9]{1,3}", frequency) and 0 < int(frequency) <= 366):
        raise AsientoError(
            _("$w {text}: it takes a frequency code or the number of issues in a year.").format(
                text=frequency
            )
        )
    # A number counts what is left after the exceptions, so the rhythm is the next one that can hold them.
    exceptions = [rule for rule in rules if rule.verb != "p" and rule.unit in "dwms"]
    lost = sum(len(group) - (rule.verb == "c") for rule in exceptions for group in rule.groups)
    rhythms = (1, 2, 3, 4, 6, 12, 24, 26, 52, 365)
    if any(rule.unit == "d" and rule.groups[0][0].weekday for rule in exceptions):
        return 365
    wanted = int(frequency) + lost
    if int(frequency) <= 12:
        wanted = min(wanted, 12)
    return next((rhythm for rhythm in rhythms if rhythm >= wanted), 365) if lost else int(frequency)


def _change(pattern: Pattern, text: str) -> tuple[int, int]:
    if text in ("21", "22", "23", "24"):
        return pattern.month_of(int(text)), 1
    try:
        day = date(2000, int(text[:2]), int(text[2:] or 1))
    except ValueError, OverflowError:
        raise AsientoError(
            _("$x {text}: it takes a month, a season, or a month and day such as 0701.").format(text=text)
        ) from None
    return day.month, day.day


def _in_months(pattern: Pattern, rule: Rule) -> Rule:
    if rule.unit != "s":
        return rule
    groups = [tuple(Code(month=pattern.month_of(code.season)) for code in group) for group in rule.groups]
    if rule.verb == "o" and not pattern.has("season"):
        groups = [
            (Code(month=(c.month + n - 1) % 12 + 1),) for group in groups for c in group for n in range(3)
        ]
    return Rule(rule.verb, "m", tuple(groups))

"""Reading a spreadsheet whose columns are known by their headings, and its dates however they were typed."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

from workstation.errors import AsientoError
from workstation.formats.tables.headings import ROWS_BEFORE_HEADINGS
from workstation.formats.tables.sheets import read_rows
from workstation.language import _
from workstation.record.text import fold, nfc, words

ORDERS = ("dmy", "mdy")
IGNORE = "ignore"

_FILLER = {"de", "del", "la", "el", "of", "the", "n", "no", "num", "nro", "numero", "number", "s"}
_NOTHING = {"", "-", "--", "—", "n/a", "#n/a", "na", "null", "none", "s/d"}
_TIME = re.compile(
    r"(?:^|[ T,]+)(\d\d?):(\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\.?)?\s*(?:Z|[+-]\d\d:?\d\d)?$", re.I
)
_MONTHS = (
    "jan ene", "feb", "mar", "apr abr", "may", "jun", "jul", "aug ago", "sep set", "oct", "nov", "dec dic",
)  # fmt: skip
_EXCEL_EPOCH = datetime(1899, 12, 30)


class AmbiguousDatesError(AsientoError):
    """A person must say whether the day or the month comes first."""

    def __init__(self, example: str) -> None:
        self.question = _("In dates such as {text}, is the day or the month first?").format(text=example)
        super().__init__(f"{self.question} {_('Say --dates dmy or --dates mdy.')}")


@dataclass(frozen=True, slots=True)
class Sheet:
    columns: list[tuple[str, str]]
    """Each heading, and what it is read as."""
    rows: list[tuple[int, dict[str, str]]]
    """By role. Columns of one role are joined."""
    shifted: list[int]
    """Rows with more cells than there are headings."""


def _key(heading: str) -> str:
    return "".join(word for word in words(heading.replace("º", "o").replace("_", " ")) if word not in _FILLER)


def read_sheet(
    path: Path,
    headings: Mapping[str, str],
    told: Mapping[str, str] | None = None,
    encoding: str | None = None,
    unheaded: Sequence[str] = (),
) -> Sheet:
    """`headings` gives each role's usual headings, separated by `;`; `told` what a person said of others.

    `unheaded` are the roles, in order, of a sheet that has no headings.
    """
    known = {
        _key(name) or "#": role for role, names in headings.items() for name in (role, *names.split(";"))
    }
    for name, role in (told or {}).items():
        if role not in (*headings, IGNORE):
            words = _("A column can be read as {roles}; not as '{role}'.")
            raise AsientoError(words.format(roles=", ".join((*headings, IGNORE)), role=role))
        known[_key(name) or "#"] = role

    def roles_of(cells: Sequence[str]) -> list[str]:
        return [known.get(_key(cell) or "#" * bool(cell), IGNORE) for cell in cells]

    def score(cells: Sequence[str]) -> int:
        return len(set(roles_of(cells)) - {IGNORE})

    if not (rows := list(read_rows(path, encoding, may_be_a_list=False))):
        raise AsientoError(_("{path} has no rows.").format(path=path))
    first = rows[:ROWS_BEFORE_HEADINGS]
    start = max(range(len(first)), key=lambda at: (score(first[at][1]), len(first[at][1])))
    header = rows[start][1]
    roles = roles_of(header)
    if unheaded and score(header) < 2:
        start, header, roles = -1, list(unheaded), list(unheaded)
    sheet = Sheet(list(zip(header, roles, strict=True)), [], [])
    for number, cells in rows[start + 1 :]:
        # A workbook's next sheet has headings of its own.
        if score(cells) >= max(2, len(cells) // 2):
            roles = roles_of(cells)
            continue
        values: dict[str, str] = {}
        for role, cell in zip(roles, cells, strict=False):
            if role != IGNORE and (text := " ".join(nfc(cell).split())).casefold() not in _NOTHING:
                values[role] = f"{values[role]} {text}" if role in values else text
        if len(cells) > len(roles):
            sheet.shifted.append(number)
        elif values and not re.match(r"(grand )?total(es)?\b", fold(next(filter(None, cells)))):
            sheet.rows.append((number, values))
    return sheet


def code_in(cell: str) -> str:
    """A card or copy number, without what a spreadsheet adds to one."""
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", cell, re.I):
        raise AsientoError(
            _("The spreadsheet has rounded {text}. Format that column as text.").format(text=cell)
        )
    return re.sub(r"""^'|^="(.*)"$|(?<=\d)[.,]00?$""", lambda found: found[1] or "", cell)


def ungrouped(code: str) -> str:
    """As it was before a spreadsheet gave it a thousands mark."""
    return re.sub("[.,]", "", code) if re.fullmatch(r"\d{1,3}([.,]\d{3})+", code) else code


def _numbers(cell: str) -> list[int]:
    found = re.fullmatch(r"(\d\d?)[./-](\d\d?)[./-](\d\d|\d{4})", _TIME.sub("", cell).strip())
    return [int(part) for part in found.groups()] if found else []


def order_of(cells: Iterable[str], told: str = "") -> str:
    """Whether the day or the month comes first in a column, as any one of its dates shows."""
    if told:
        if told not in ORDERS:
            raise AsientoError(_("The order of dates is dmy or mdy, not '{text}'.").format(text=told))
        return told
    typed = [
        (cell, parts[0], parts[1]) for cell in cells if (parts := _numbers(cell)) and parts[0] != parts[1]
    ]
    shown = {
        "dmy" if one > 12 else "mdy" for _cell, one, other in typed if min(one, other) <= 12 < max(one, other)
    }
    if typed and len(shown) != 1:
        raise AmbiguousDatesError(typed[0][0])
    return next(iter(shown), "dmy")


def date_in(cell: str, order: str) -> str:
    """ISO, with its time if it has one."""
    try:
        if re.fullmatch(r"[3-7]\d{4}([.,]\d+)?", cell):
            when = _EXCEL_EPOCH + timedelta(seconds=round(float(cell.replace(",", ".")) * 86400))
            return when.isoformat(timespec="minutes").removesuffix("T00:00")
        day = _day(_TIME.sub("", cell).strip(), order).isoformat()
        if not (clock := _TIME.search(cell)):
            return day
        hour = int(clock[1]) % 12 + 12 * (clock[3].lower() == "p") if clock[3] else int(clock[1])
        return f"{day}T{time(hour, int(clock[2])):%H:%M}".removesuffix("T00:00")
    except ValueError, OverflowError:
        words = _("'{text}' is not a date. Write it as year-month-day: 2026-03-31.")
        raise AsientoError(words.format(text=cell)) from None


def _day(text: str, order: str) -> date:
    if re.fullmatch(r"\d{8}", text):
        return date.fromisoformat(text)
    figures = re.findall(r"\d+", text)
    named = [
        n
        for word in re.findall("[a-z]{3,}", fold(text))
        for n, one in enumerate(_MONTHS, 1)
        if word[:3] in one.split()
    ]
    if named:
        # `martes` would pass for March, and a weekday comes before its date.
        day, year = map(int, figures[::-1] if len(figures[0] if figures else "") == 4 else figures)
        month = named[-1]
    elif figures and len(figures[0]) == 4:
        year, month, day = map(int, figures)
    else:
        first, second, year = _numbers(text)
        day, month = (first, second) if order == "dmy" else (second, first)
    return date(year + 2000 * (year < 100), month, day)

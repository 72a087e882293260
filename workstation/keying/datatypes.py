"""The data types of worksheet fields: which characters each admits, and what a whole value must be."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date
from typing import NamedTuple
lazy from decimal import Decimal

from workstation.checks.numbers import valid_isbn, valid_issn
from workstation.keying.forms import date_of
from workstation.language import N_

_YEAR = re.compile(r"(?<![0-9])(?:[12][0-9]{3}|[12][0-9]{2}-|[12][0-9]--)(?![0-9])")
_NO_DATE = re.compile(r"(?i)\[?(?:s\. ?[fda]\.?|n\. ?d\.?)\]?|\[[^\d\]]+\]")


class DataType(NamedTuple):
    whole: Callable[[str], object] = bool
    begun: Callable[[str], object] = bool
    """Whether typing may go on from here."""
    complaint: str = ""


def _letters(text: str) -> bool:
    return all(unicodedata.category(character)[0] in "LM" or character in " -'’" for character in text)


def _matching(pattern: str) -> Callable[[str], object]:
    return lambda text: re.fullmatch(pattern, text)


DATA_TYPES = {
    "text": DataType(),
    "letters": DataType(_letters, _letters, N_("Only letters can go here.")),
    "digits": DataType(_matching("[0-9]+"), _matching("[0-9]+"), N_("Only digits can go here.")),
    "number": DataType(
        _matching(r"-?[0-9]+(\.[0-9]+)?"),
        _matching("-?[0-9., ]*"),
        N_("Type a number, without a mark for thousands."),
    ),
    "money": DataType(
        _matching(r"-?[0-9]+\.[0-9]{2}"),
        _matching("-?[0-9., ]*"),
        N_("Type an amount such as 1250.50, without a mark for thousands."),
    ),
    "date": DataType(
        date_of,
        _matching("[0-9/.-]+"),
        N_("Type a real date, as 1999-12-31 or 31/12/1999; // is today."),
    ),
    "year": DataType(
        lambda text: _YEAR.search(text) or _NO_DATE.fullmatch(text),
        complaint=N_("Type the year in four digits: 1987, [1987?], [198-] or 1987-1990."),
    ),
    "isbn": DataType(
        lambda text: re.fullmatch("[0-9]{9}[0-9X]|[0-9]{13}", text),
        _matching("(?i)(?:I|IS|ISB|ISBN)?[0-9X :‐-―-]*"),
        N_("An ISBN has 10 or 13 digits; the last of 10 may be an X."),
    ),
    "issn": DataType(
        _matching("[0-9]{4}-[0-9]{3}[0-9X]"),
        _matching("(?i)(?:I|IS|ISS|ISSN)?[0-9X :‐-―-]*"),
        N_("An ISSN has 8 digits; the last may be an X."),
    ),
    "doi": DataType(_matching(r"10\.[0-9.]+/\S+"), complaint=N_("A DOI looks like 10.1000/182.")),
    "url": DataType(
        _matching(r"[A-Za-z][A-Za-z0-9+.-]*:\S+"),
        complaint=N_("A web address starts with https:// and has no spaces."),
    ),
}

CHECK_DIGITS: dict[str, Callable[[str], bool]] = {"isbn": valid_isbn, "issn": valid_issn}


def magnitude(data_type: str, text: str) -> Decimal | None:
    """What a minimum or a maximum is compared with; None if the text has no such measure."""
    if data_type == "date":
        day = date.today() if text == "today" else date_of(text)
        return Decimal(day.toordinal()) if day else None
    if data_type == "year":
        found = _YEAR.search(str(date.today().year) if text == "today" else text)
        return Decimal(found[0].replace("-", "0")) if found else None
    return Decimal(text) if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text) else None

"""What a column is, judged by its values as well as its heading."""

import re
from collections.abc import Callable, Sequence

from workstation.checks.numbers import valid_isbn, valid_issn
from workstation.formats.mapping.roles import LOCAL, NAME_ROLES, hints
from workstation.formats.mapping.values import is_no_value, language_codes, parted, whole_number
from workstation.record.names import is_person
from workstation.record.text import fold

_YEAR = r"(?:1[5-9]|20)\d\d"
_DATE = re.compile(rf"{_YEAR}(?:[-/.]\d\d?[-/.]\d\d?(?:[ T].*)?)?|\d\d?[-/.]\d\d?[-/.]{_YEAR}")
_YEARS = re.compile(rf"{_YEAR}-{_YEAR}")
_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi: ?)?10\.\d{4,}/\S+")
_LINK = re.compile(r"https?://\S+(?<!\.jpg)(?<!\.jpeg)(?<!\.png)")
_EXTENT = re.compile(r"(?:[ivxl]+, )?\d+ ?(?:p|pp|págs|pages|páginas|v|h)\b.{0,60}")


def judged_roles(
    headings: Sequence[str], roles: Sequence[str], columns: Sequence[Sequence[str]]
) -> list[str]:
    judged = list(roles)
    for at, (heading, cells) in enumerate(zip(headings, columns, strict=True)):
        if values := [whole_number(cell) for cell in cells if cell and not is_no_value(cell)]:
            unknown = roles[at] == LOCAL
            judged[at] = (
                _found(heading, values, judged) if unknown else _borne_out(heading, roles[at], values, judged)
            )
    return judged


def _mostly(test: Callable[[str], object], values: Sequence[str]) -> bool:
    return sum(bool(test(value)) for value in values) >= 0.8 * len(values)


def _is_isbn(value: str) -> bool:
    first = re.sub(r"(?i)^isbn:? ?|[\[\]]", "", parted(value, "[;|,]")[0])
    return valid_isbn(first)


def _borne_out(heading: str, role: str, values: Sequence[str], others: Sequence[str]) -> str:
    if role in NAME_ROLES and _mostly(lambda value: not any(map(str.isalpha, value)), values):
        return LOCAL
    # The barcode printed on a book is its ISBN, which every copy shares.
    if role in ("id", "barcode") and all(_is_isbn(v) and not re.fullmatch(r"\d{10}", v) for v in values):
        return "isbn"
    if role == "editor" and "publisher" not in others and _mostly(lambda v: hints("publisher", v), values):
        return "publisher"
    if role == "abstract" and _mostly(_EXTENT.fullmatch, values):
        return "extent"
    # `Ejemplar` says which copy a row is, `Ejemplares` how many there are.
    if role == "copies" and re.search(r"(?:plar|copia)$", fold(heading)):
        return "copy_note"
    return role


def _found(heading: str, values: Sequence[str], others: Sequence[str]) -> str:
    # One number in eleven passes for a ten-digit ISBN, and as many for an ISSN.
    sure = values[2:] or "isbn" in heading.lower() or not re.fullmatch(r"\d{10}", values[0])
    if sure and _mostly(_is_isbn, values):
        return "isbn"
    if _mostly(lambda value: value[4:5] == "-" and valid_issn(value), values) and not _YEARS.fullmatch(
        values[0]
    ):
        return "issn"
    if _mostly(_DOI.fullmatch, values):
        return "doi"
    if _mostly(_LINK.fullmatch, values) and not hints("picture", heading):
        return "url"
    if "year" not in others and not hints("not_publication", heading) and _are_years(heading, values):
        return "year"
    if "language" not in others and _mostly(lambda value: value[3:] and language_codes(value), values):
        return LOCAL if hints("not_publication", heading) else "language"
    if "author" not in others and (not heading or hints("author", heading)):
        return "author" if sum(is_person(parted(value)[0]) for value in values) * 3 > len(values) else LOCAL
    return LOCAL


def _are_years(heading: str, values: Sequence[str]) -> bool:
    if hints("year", heading):
        return _mostly(_DATE.fullmatch, values)
    if len(set(values)) < 3 or not all(re.fullmatch(r"1[89]\d\d|20[0-3]\d", value) for value in values):
        return False
    # Inventory numbers run on, and prices are round.
    years = list(map(int, values))
    return years != list(range(years[0], years[0] + len(years))) and any(year % 10 for year in years)

"""Canonical forms: `24` as a height is `24 cm`, and `31/12/1999` as a date is `1999-12-31`."""

import re
from datetime import date
from math import ceil

from workstation.profile.worksheet import WorksheetField

_DAY_FIRST = re.compile(r"([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]([0-9]{4})")
_YEAR_FIRST = re.compile(r"([0-9]{4})[/.-]([0-9]{1,2})[/.-]([0-9]{1,2})")
_SIDE = r"([0-9]{1,4}(?:[.,][0-9]{1,2})?)"
_CENTIMETRES = re.compile(rf"(?i){_SIDE}(?: ?[x×] ?{_SIDE})? ?(?:cms?\.?)?")
_DASHES = str.maketrans("‐‑‒–—−", "------")


def _in_form(field: WorksheetField, text: str) -> str:
    match field.canonical:
        case "upper":
            return text.upper()
        case "lower":
            return text.lower()
        case "capitalised":
            return text[:1].upper() + text[1:]
        case "zeros":
            return text.rjust(field.length, "0")
        case "hyphens":
            return text.ljust(field.length, "-")
        case "initials":
            return re.sub(r"(?<=\b\w\.) (?=\w\.)", "", text)
        case "centimetres":
            if found := _CENTIMETRES.fullmatch(text):
                sides = (ceil(float(side.replace(",", "."))) for side in found.groups() if side)
                return " x ".join(map(str, sides)) + " cm"
    return text


def canonical(field: WorksheetField, text: str) -> str:
    """The form that the field asks for, then the one that goes with its data type."""
    text = _in_form(field, text)
    match field.type:
        case "isbn":
            digits = re.sub(r"^ISBN(?:-1[03](?=[: ]))?:?|[- ]", "", text.translate(_DASHES).upper())
            # A scanner may go on to read the price, in the five digits beside the barcode.
            return digits[:13] if re.fullmatch("97[89][0-9]{15}", digits) else digits
        case "issn":
            digits = re.sub(r"^ISSN:?|[- ]", "", text.translate(_DASHES).upper())
            return f"{digits[:4]}-{digits[4:]}" if len(digits) == 8 else text
        case "doi":
            return re.sub(r"(?i)^(?:(?:https?://)?(?:dx\.)?doi\.org/|doi: ?)", "", text)
        case "url":
            return f"https://{text}" if re.fullmatch(r"[\w-]+(\.[\w-]+)*\.[a-z]{2,}(/\S*)?", text) else text
        case "year":
            return text.translate(_DASHES)
        case "date":
            return day.isoformat() if (day := date_of(text)) else text
        case "number" | "money":
            return _amount(text, cents=field.type == "money")
    return text


def date_of(text: str) -> date | None:
    """Year first, or day first as Spanish-speaking countries and most others write it."""
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = found.groups()
    elif found := _DAY_FIRST.fullmatch(text):
        day, month, year = found.groups()
    else:
        return None
    try:
        return date(int(year), int(month), int(day))
    except ValueError:
        return None


def _amount(text: str, cents: bool) -> str:
    """Either mark may be the decimal one. `1,250` could mean two things, so it is left to be refused."""
    digits = text.replace(" ", "")
    if grouped := re.fullmatch(r"(-?[0-9]{1,3}([.,])[0-9]{3}(?:\2[0-9]{3})*)(?!\2)[.,]([0-9]+)", digits):
        digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}"
    found = re.fullmatch(r"(-?[0-9]+)(?:[.,]([0-9]+))?", digits)
    if not found:
        return text
    whole, fraction = found[1], found[2] or ""
    if cents:
        return f"{whole}.{fraction:0<2}" if len(fraction) <= 2 else text
    if "," in digits and len(fraction) == 3:
        return text
    return f"{whole}.{fraction}" if fraction else whole

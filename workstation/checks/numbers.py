"""ISBN and ISSN check digits.

Written out, since python-stdnum takes longer to import than a keyed record takes to check.
"""

import re

_ISBN = re.compile(r"(?:ISBN[: ]*)?(9-?7-?[89](?:[- ]?[0-9]){10}|(?:[0-9][- ]?){9}[0-9X])(?![0-9X])", re.I)
_ISSN = re.compile(r"(?:ISSN[: ]*)?([0-9]{4}[- ]?[0-9]{3}[0-9X])(?![0-9X])", re.I)


def _digits(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.match(text.strip())
    return found[1].replace("-", "").replace(" ", "").upper() if found else ""


def _check_digit(body: str) -> str:
    if len(body) == 12:
        return str(-sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(body)) % 10)
    return "0123456789X"[-sum(int(digit) * weight for weight, digit in enumerate(body[::-1], 2)) % 11]


def check_digits(kind: str, text: str) -> tuple[str, str]:
    """The last digit of the `isbn` or `issn` that the text begins with, and the one the others call for."""
    digits = _digits({"isbn": _ISBN, "issn": _ISSN}[kind], text)
    return digits[-1:], _check_digit(digits[:-1])


def valid_isbn(text: str) -> bool:
    """Whether the text begins with a right ISBN. Hyphens and a qualifier after it do not matter."""
    found, expected = check_digits("isbn", text)
    return found == expected


def valid_issn(text: str) -> bool:
    found, expected = check_digits("issn", text)
    return found == expected


def isbn13(text: str) -> str:
    """The thirteen digits of a right ISBN of either length; else empty."""
    if not valid_isbn(text):
        return ""
    body = _digits(_ISBN, text)[:-1]
    body = body if len(body) == 12 else f"978{body}"
    return body + _check_digit(body)


def isbn_forms(text: str) -> list[str]:
    """The ISBN that the text begins with, in each length it can have. A wrong one has only its own."""
    if not (long := isbn13(text)):
        return list(filter(None, [_digits(_ISBN, text)]))
    return [long, long[3:12] + _check_digit(long[3:12])] if long.startswith("978") else [long]

"""Filing keys: plain strings that sort, by code point, in the order a library files."""

import re

from workstation.record.marc import Record
from workstation.record.text import fold, nfc

_NUMBER = re.compile(r"\d+")


def filing_key(text: str) -> str:
    """Word by word, without case or accents; ñ after n; numbers by value."""
    if not text.isascii() and "ñ" in (lower := nfc(text).lower()):
        key = "n~".join(fold(f"x{part}x")[1:-1] for part in lower.split("ñ")).strip()
    else:
        key = fold(text)
    return _NUMBER.sub(_by_value, key)


def title_key(record: Record) -> str:
    """The title's filing key, after its non-filing article."""
    field = record.first("245")
    if field is None:
        return ""
    skip = field.indicators[1]
    return filing_key(" ".join(field.values("abnp"))[int(skip) if "0" <= skip <= "9" else 0 :])


def shelf_key(call_number: str) -> str:
    return filing_key(call_number)


def _by_value(number: re.Match[str]) -> str:
    digits = number[0].lstrip("0") or "0"
    return f"{min(len(digits), 99):02d}{digits}"

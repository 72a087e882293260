"""Percentages are whole hundredths of one per cent, so they are exact."""

import re

from workstation.errors import AsientoError
from workstation.language import _

WHOLE = 10_000
_PERCENT = re.compile(r"(\d{1,2})(?:[.,](\d{1,2}))? ?%?", re.ASCII)


def percent(text: str) -> int:
    """Read 15, 12.5 or 12,5 %."""
    if not (found := _PERCENT.fullmatch(text.strip())):
        words = _("'{text}' is not a percentage below 100. Write it like 15 or 12.5.")
        raise AsientoError(words.format(text=text))
    return int(found[1]) * 100 + int((found[2] or "").ljust(2, "0"))


def stated(text: str | None) -> int | None:
    return percent(text) if text else None


def written(share: int) -> str:
    """As `percent` reads it."""
    return f"{share // 100}.{share % 100:02d}".rstrip("0").rstrip(".")


def checked(discount: int) -> int:
    if not 0 <= discount < WHOLE:
        raise AsientoError(_("A discount is from 0 to 99.99%."))
    return discount


def net(price: int, discount: int) -> int:
    """The cost of one copy, half a cent rounded up. Any part of an order then costs whole cents."""
    if price < 0:
        raise AsientoError(_("A cost cannot be negative."))
    return (price * (WHOLE - checked(discount)) + WHOLE // 2) // WHOLE

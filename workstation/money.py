"""Amounts are whole cents, so they are exact."""

import re

from workstation.errors import AsientoError
from workstation.language import _

_AMOUNT = re.compile(
    r"(?P<sign>-?)\$?(?P<units>\d{1,13}|\d{1,3}(?P<group>[,. ])\d{3}(?:(?P=group)\d{3}){0,3})"
    r"(?:(?P<point>[.,])(?P<cents>\d{1,2}))?",
    re.ASCII,
)


def cents(text: str) -> int:
    """Read 1000, 1,000.00, 1.000,00 or 125,5. `1.000` could be one or a thousand, so it is refused."""
    found = _AMOUNT.fullmatch(" ".join(text.split()))
    if not found or (found["point"] and found["point"] == found["group"]):
        raise AsientoError(_("'{text}' is not an amount. Write it like 1250.50.").format(text=text))
    if found["group"] in (",", ".") and not found["point"] and found["units"].count(found["group"]) == 1:
        raise AsientoError(
            _("'{text}' can be read in two ways. Write it without a thousands mark, like 1250.50.").format(
                text=text
            )
        )
    amount = int(re.sub(r"\D", "", found["units"])) * 100 + int((found["cents"] or "").ljust(2, "0"))
    return -amount if found["sign"] else amount


def shown(amount: int) -> str:
    units, rest = divmod(abs(amount), 100)
    return f"{'-' if amount < 0 else ''}{units:,}.{rest:02d}"


def decimal(amount: int) -> str:
    """For JSON and forms: a string, because a float would not be exact."""
    return shown(amount).replace(",", "")

"""A date as it is typed in a box or an option: year-month-day, perhaps with a time."""

from datetime import date, datetime

from workstation.errors import AsientoError
from workstation.language import _


def moment_of(text: str, after_year: int = 1000) -> datetime:
    """As local time. What is left out is as it is now."""
    now = datetime.now().replace(second=0, microsecond=0)
    if not (text := text.strip()):
        return now
    try:
        given = datetime.fromisoformat(text)
        if after_year < given.year < 9000:
            given = given.astimezone().replace(tzinfo=None) if given.tzinfo else given
            return given if len(text) > 10 else datetime.combine(given, now.time())
    except ValueError, OverflowError:
        pass
    raise AsientoError(_("'{text}' is not a date. Write it as year-month-day: 2026-03-31.").format(text=text))


def day_of(text: str, after_year: int = 1000) -> date:
    """Today, if none is given."""
    return moment_of(text, after_year).date()

"""The days on which the library is open. All counting is in dates, so a change of clocks moves nothing."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.language import N_, _, language, translations
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, notices, reservations
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import Closure, Rules
from workstation.typed_dates import moment_of

__all__ = ["Closure"]

WEEKDAYS = (
    N_("monday"), N_("tuesday"), N_("wednesday"), N_("thursday"), N_("friday"), N_("saturday"), N_("sunday"),
)  # fmt: skip
_DAY = timedelta(1)
_LONGEST_CLOSURE = 731


def moment(text: str) -> datetime:
    """No loan is older than the last century, so an earlier year is a slip."""
    return moment_of(text, after_year=1900)


def iso_day(text: str) -> str:
    """Empty stays empty."""
    return moment(text).date().isoformat() if text.strip() else ""


def stamp(when: datetime) -> str:
    return when.isoformat(timespec="minutes")


def shown(day: str) -> str:
    return day.replace("T", " ")


class Calendar:
    """One branch's days: the whole library's closures, and its own."""

    def __init__(self, rules: Rules, branch: str) -> None:
        self._closed = {one.day for one in rules.closures if fold(one.branch) in ("", fold(branch))}

    @property
    def ever_opens(self) -> bool:
        return not self._closed.issuperset(WEEKDAYS)

    def is_open(self, day: date) -> bool:
        return WEEKDAYS[day.weekday()] not in self._closed and day.isoformat() not in self._closed

    def next_open(self, day: date) -> date:
        """This day, or the first open one after it."""
        while not self.is_open(day):
            day += _DAY
        return day

    def after(self, day: date, open_days: int) -> date:
        for _count in range(open_days):
            day = self.next_open(day + _DAY)
        return day

    def days_late(self, due: str, day: date) -> int:
        last = date.fromisoformat(due[:10])
        return sum(self.is_open(last + timedelta(n + 1)) for n in range((day - last).days))


def closures(catalogue: Catalogue) -> list[Closure]:
    """The weekdays, then the dates."""
    order = {name: str(place) for place, name in enumerate(WEEKDAYS)}
    every = lending_rules.load(catalogue).closures
    return sorted(every, key=lambda one: (one.day not in order, order.get(one.day, one.day), one.branch))


def _days(text: str) -> list[str]:
    """A weekday in either language, a date, or two dates with `..` between."""
    for name in WEEKDAYS:
        if fold(text) in {
            fold(f"{one}{s}") for one in (name, translations("es").get(name)) for s in ("", "s")
        }:
            return [name]
    first, _dots, last = text.partition("..")
    if not re.match(r"\s*\d", first):
        raise AsientoError(_("'{text}' is neither a date nor a day of the week.").format(text=text))
    start, end = moment(first).date(), moment(last or first).date()
    if not 0 <= (end - start).days < _LONGEST_CLOSURE:
        raise AsientoError(_("'{text}' must run forwards, for two years at most.").format(text=text))
    return [(start + timedelta(n)).isoformat() for n in range((end - start).days + 1)]


@needs(Right.SETTINGS)
def close(catalogue: Catalogue, days: Sequence[str], branch: str = "", reason: str = "") -> int:
    """Returns how many loans were due on those days, and now have the next open one."""
    branch = branch_code(catalogue, branch)
    return _close(catalogue, [Closure(day, branch, reason) for text in days for day in _days(text)])


@needs(Right.SETTINGS)
def close_holidays(
    catalogue: Catalogue, country: str, years: Iterable[int], branch: str = ""
) -> list[Closure]:
    """`country` is an ISO code, perhaps with its region: MX, ES-AN."""
    import holidays

    code, _dash, region = country.strip().upper().partition("-")
    regions = holidays.list_supported_countries().get(code)
    if regions is None:
        words = _("There are no holidays for '{country}'. Give a country's code, such as MX, AR or ES-AN.")
        raise AsientoError(words.format(country=country))
    if region and region not in regions:
        words = _("{country} has no region '{region}'. Its regions: {known}.")
        raise AsientoError(words.format(country=code, region=region, known=", ".join(regions) or "—"))
    tongue = "es" if language() == "es" else "en_US"
    found = holidays.country_holidays(code, subdiv=region or None, years=years, language=tongue)
    branch = branch_code(catalogue, branch)
    _close(catalogue, closed := [Closure(str(day), branch, name) for day, name in sorted(found.items())])
    return closed


def _close(catalogue: Catalogue, new: Sequence[Closure]) -> int:
    with catalogue.transaction():
        rules = lending_rules.load(catalogue)
        every = tuple({(one.day, fold(one.branch)): one for one in (*rules.closures, *new)}.values())
        rules = replace(rules, closures=every)
        if not all(Calendar(rules, branch).ever_opens for branch in {one.branch for one in every}):
            raise AsientoError(_("That would close every day of the week, and nothing could fall due."))
        lending_rules.keep(catalogue, Closure, every)
        return _move_deadlines(catalogue, rules)


def _move_deadlines(catalogue: Catalogue, rules: Rules) -> int:
    calendars: dict[str, Calendar] = {}

    def moved(day: str, branch: str) -> str:
        if branch not in calendars:
            calendars[branch] = Calendar(rules, branch)
        return calendars[branch].next_open(date.fromisoformat(day)).isoformat()

    count = 0
    for loan in loans.every_open(catalogue):
        if loan.kind != "room" and (due := moved(loan.due, loan.branch)) != loan.due:
            loans.LOANS.change(catalogue, replace(loan, due=due))
            # It is the same deadline, so its notices must not begin again.
            for told in notices.about(catalogue, "overdue", [loan.id]):
                if told.deadline == loan.due:
                    notices.NOTICES.change(catalogue, replace(told, deadline=due))
            count += 1
    for one in reservations.every_open(catalogue):
        if one.last_day and (last_day := moved(one.last_day, one.branch)) != one.last_day:
            reservations.RESERVATIONS.change(catalogue, replace(one, last_day=last_day))
    return count


@needs(Right.SETTINGS)
def reopen(catalogue: Catalogue, days: Sequence[str], branch: str = "") -> None:
    """No loan is shortened by it."""
    opened = {(day, fold(branch_code(catalogue, branch))) for text in days for day in _days(text)}
    with catalogue.transaction():
        every = lending_rules.load(catalogue).closures
        kept = [one for one in every if (one.day, fold(one.branch)) not in opened]
        if len(kept) == len(every):
            raise AsientoError(_("The calendar does not list {days} as closed.").format(days=", ".join(days)))
        lending_rules.keep(catalogue, Closure, kept)

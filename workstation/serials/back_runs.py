"""Entering the issues that a library already has, as a range."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import takewhile

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.designation import Designation
from workstation.serials.check_in import ahead_of, changing, numbered
from workstation.serials.schedule import Schedule, first_issue, schedule_of
from workstation.serials.typed import is_within, number_parts, typed_issue
from workstation.store.catalogue import Catalogue
from workstation.store.serials import issues
from workstation.store.serials.issues import GIVEN_UP, RECEIVED, Issue

_SOON = timedelta(90)


@dataclass(frozen=True, slots=True)
class Entered:
    """The issues that a run wrote, each with what it was before, if anything."""

    written: Sequence[tuple[Issue, Issue | None]]

    @property
    def added(self) -> int:
        return sum(now.state == RECEIVED for now, _before in self.written)

    def __str__(self) -> str:
        return _("Issues added to the holdings: {count}.").format(count=self.added)


def earliest(catalogue: Catalogue, number: int) -> Designation:
    return numbered(catalogue, number)[0].designation


def opening_issue(
    catalogue: Catalogue, number: int, numbers: str, when: str, frequency: str = ""
) -> Designation:
    """Under the earliest pattern known, unless the title then had another frequency."""
    known = earliest(catalogue, number)
    schedule, parts = schedule_of(known), number_parts(known.pattern, numbers)
    parts += ["1"] * (len(known.pattern.counted()) - len(parts)) * bool(parts)
    if frequency in ("", schedule.frequency):
        return typed_issue(known.pattern, " ".join(parts), when)
    volume, own = ["", "", *parts][-2:]
    plain = Schedule(frequency, volume, own, when, schedule.volume_caption, schedule.number_caption)
    return first_issue(replace(plain, continuous=schedule.continuous))


@needs(Right.SERIALS)
def enter_run(catalogue: Catalogue, number: int, first: Designation, last: str, lacking: str = "") -> Entered:
    """Enter a back run, from an issue to the numbers or date `last`.

    `lacking` lists what the library has not, as `3:5, 4:1-3, 7`. Those are gaps, and are not claimed.
    """
    start, lowest = issues.awaited(number, 0, first), "0" if first.pattern.counted() else first.year
    run = [start, *takewhile(lambda one: is_within(one.designation, lowest, last), ahead_of(start))]
    if not is_within(run[-1].designation, last, last):
        raise AsientoError(_("The pattern does not lead from the first issue to the last."))
    if run[-1].due > (date.today() + _SOON).isoformat():
        raise AsientoError(
            _("The run would end with {issue}, which is not out yet.").format(issue=run[-1].label)
        )
    gaps = set()
    for gap in filter(None, map(str.strip, lacking.replace(";", ",").split(","))):
        ends = gap.split("-") if first.pattern.counted() else gap.split("..")
        if not (found := {one.place for one in run if is_within(one.designation, ends[0], ends[-1])}):
            raise AsientoError(_("'{text}' is not an issue of this run.").format(text=gap))
        gaps |= found
    with changing(catalogue, number):
        known = numbered(catalogue, number)
        alike = [one.series for one in known if one.pattern == start.pattern]
        series = alike[0] if alike else known[0].series - 1
        present = {(one.place, one.designation.year): one for one in known}
        if not alike and run[-1].due > known[0].due > "":
            raise AsientoError(
                _("A run of another frequency must end before {issue}.").format(issue=known[0].label)
            )
        if alike and run[-1].place < known[0].place and run[-1].due >= known[0].due > "":
            words = _(
                "The run would end with {issue}, which cannot come before {known}. Check its first date."
            )
            raise AsientoError(words.format(issue=run[-1].label, known=known[0].label))
        placed, written = {one.place: one for one in known if one.series == series}, []
        for issue in run:
            old = present.get((issue.place, issue.designation.year)) or placed.get(issue.place)
            state = GIVEN_UP if issue.place in gaps else RECEIVED
            if not old or state == RECEIVED != old.state:
                written.append(
                    (issues.put(catalogue, replace(old or replace(issue, series=series), state=state)), old)
                )
        return Entered(written)


@needs(Right.SERIALS)
def take_back(catalogue: Catalogue, number: int, entered: Entered) -> None:
    with changing(catalogue, number):
        if not {now for now, _before in entered.written} <= set(numbered(catalogue, number)):
            raise AsientoError(_("Somebody changed these issues meanwhile. Look at them again."))
        for now, before in entered.written:
            if before:
                issues.put(catalogue, before)
            else:
                issues.remove(catalogue, now)

"""Entering the issues that a library already has, as a range."""

from dataclasses import replace
from itertools import takewhile

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.designation import Designation
from workstation.serials.check_in import ahead_of, changing, numbered
from workstation.serials.schedule import Schedule, first_issue, schedule_of
from workstation.serials.typed import is_within, number_parts, typed_issue
from workstation.store.catalogue import Catalogue
from workstation.store.serials import issues
from workstation.store.serials.issues import GIVEN_UP, RECEIVED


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


def enter_run(catalogue: Catalogue, number: int, first: Designation, last: str, lacking: str = "") -> int:
    """Enter a back run, from an issue to the numbers or date `last`, and return how many issues it adds.

    `lacking` lists what the library has not, as `3:5, 4:1-3, 7`. Those are gaps, and are not claimed.
    """
    start, lowest = issues.awaited(number, 0, first), "0" if first.pattern.counted() else first.year
    run = [start, *takewhile(lambda one: is_within(one.designation, lowest, last), ahead_of(start))]
    if not is_within(run[-1].designation, last, last):
        raise AsientoError(_("The pattern does not lead from the first issue to the last."))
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
        placed, added = {one.place: one for one in known if one.series == series}, 0
        for issue in run:
            old = present.get((issue.place, issue.designation.year)) or placed.get(issue.place)
            if issue.place not in gaps and not (old and old.state == RECEIVED):
                issues.put(catalogue, replace(old or replace(issue, series=series), state=RECEIVED))
                added += 1
            elif not old:
                issues.put(catalogue, replace(issue, series=series, state=GIVEN_UP))
        return added

"""A subscription that goes on from the 853 and 863 that its record came with."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import islice, takewhile

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering import statement
from workstation.numbering.designation import Designation, dated, designation
from workstation.numbering.fields import Run, runs_in
from workstation.numbering.pattern import Pattern
from workstation.numbering.prediction import MOST_IN_A_RUN, following, issues_after, run_of
from workstation.record.marc import Record
from workstation.serials.typed import month_or_season
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings, issues, subscriptions
from workstation.store.serials.issues import Issue
from workstation.store.serials.subscriptions import Subscription

_LONGEST_GAP = 400


def _not_taken(catalogue: Catalogue, record: int) -> list[Run]:
    taken = {f for one in subscriptions.of_record(catalogue, record) for f in holdings.taken_by(one).fields}
    described = records.get(catalogue, record).record
    return runs_in(described.with_fields(field for field in described.fields if field not in taken))


def run_to_take(catalogue: Catalogue, record: int) -> Run | None:
    """Coded holdings of the record that no subscription has taken over, and that expand to issues."""
    for run in _not_taken(catalogue, record):
        try:
            if run.ranges and _issues_in(run, 0):
                return run
        except AsientoError:
            continue
    return None


def _issues_in(run: Run, number: int, kind: str = issues.REGULAR) -> list[Issue]:
    """Refused if a range does not expand, since some of what it says would be lost."""
    found: list[Issue] = []
    new = partial(issues.awaited, number, kind=kind)
    series = 0
    for at, one in enumerate(run.ranges):
        expanded = _expanded(one)
        if found:
            before = found[-1].designation
            series += before.pattern != one.pattern or before.place(1) >= expanded[0].place()
            if found[-1].series == series:
                unpublished = run.ranges[at - 1].then == statement.UNPUBLISHED
                state = issues.UNPUBLISHED if unpublished else issues.GIVEN_UP
                gap = _between(before, expanded[0])
                found += [replace(new(series, named), state=state) for named in gap]
        found += [replace(new(series, named), state=issues.RECEIVED, notes=one.notes) for named in expanded]
    return found


def _between(before: Designation, after: Designation) -> list[Designation]:
    """Nothing, if the pattern does not soon lead from one to the other."""
    skipped = takewhile(lambda named: named.place(1) < after.place(), issues_after(before))
    gap = list(islice(skipped, _LONGEST_GAP))
    return gap if len(gap) < _LONGEST_GAP else []


def _expanded(one: statement.Range) -> list[Designation]:
    lower = [level.code for level in one.pattern.counted()[1:] if level.continuity != "c"]
    one = replace(one, first=_coded(one.pattern, one.first), last=_coded(one.pattern, one.last))
    first = _fully_dated(designation(one.pattern, dict.fromkeys(lower, "1") | dict(one.first)))
    later = islice(issues_after(first), MOST_IN_A_RUN)
    if not one.last:
        return [first, *takewhile(lambda named: named.span and named.span.first <= date.today(), later)]
    run = run_of(first, designation(one.pattern, dict.fromkeys(lower, "1") | dict(one.last)))
    if any(code not in one.last for code in lower):
        if not (one.pattern.is_regular or one.pattern.counted()[-1].count):
            raise AsientoError(_("The pattern does not lead from the first issue to the last."))
        return run + list(
            takewhile(lambda named: named.place()[0] == run[-1].place()[0], issues_after(run[-1]))
        )
    if one.pattern.is_regular and run[-1].year[:4] != designation(one.pattern, one.last).year[:4]:
        raise AsientoError(_("The pattern does not lead from the first issue to the last."))
    last = _fully_dated(designation(one.pattern, one.last, run[-1].span and run[-1].span.first))
    return [*run[:-1], replace(last, usual_day=run[-1].usual_day * (last.span == run[-1].span))]


def _coded(pattern: Pattern, values: Mapping[str, str]) -> dict[str, str]:
    """Some systems write "Jan." or "Spring" where the standard has 01 or 21."""
    named = {level.code for level in pattern.levels if level.unit in ("month", "season")}
    return {
        code: "/".join(month_or_season(part) or part for part in text.split("/")) if code in named else text
        for code, text in values.items()
    }


def _fully_dated(named: Designation) -> Designation:
    """A range of whole volumes gives years alone, but each of its issues has a month."""
    pattern, span = named.pattern, named.span
    if not (span and pattern.is_regular) or dated(pattern, span).keys() <= named.values.keys():
        return named
    return designation(pattern, named.values | dated(pattern, span), span.first)


def _sequence(run: Run, number: int, kind: str = issues.REGULAR) -> list[Issue]:
    """Its issues, and the first under a pattern of which nothing is held yet."""
    found = _issues_in(run, number, kind)
    if found and run.patterns[-1:] not in ([], [found[-1].designation.pattern]):
        with suppress(AsientoError):
            with_new = designation(run.patterns[-1], following(found[-1].designation).values)
            found.append(issues.awaited(number, found[-1].series + 1, with_new, kind))
    return found


def take(catalogue: Catalogue, subscription: Subscription, run: Run) -> None:
    """Until an issue is received, the record is exported as it came. Somebody's own words stay in it."""
    found = _sequence(run, subscription.number)
    fields = [f for f in run.fields if f.tag in ("853", "863") or (run.is_ours and f.tag >= "866")]
    # An 866 that is linked to the 853 alone leaves the supplements and indexes in a run by themselves.
    apart = [
        one
        for one in _not_taken(catalogue, subscription.record)
        if all(f.tag not in ("853", "866") for f in one.fields)
    ]
    for kind, tag in issues.BESIDE.items():
        beside = next((one.beside[tag] for one in (run, *apart) if one.beside[tag].ranges), Run())
        with suppress(AsientoError):
            found += _sequence(beside, subscription.number, kind)
            fields += beside.fields
    for kind, titles in ((issues.SPECIAL, run.specials), (issues.INDEX, run.indexes)) if run.is_ours else ():
        found += [Issue(0, subscription.number, kind, title=title, state=issues.RECEIVED) for title in titles]
    for issue in found:
        issues.put(catalogue, issue)
    taken = Record().with_fields(fields).pack()
    subscriptions.put(catalogue, replace(subscription, taken=taken, holdings=taken))

"""Receiving issues: the expected one, any other or a duplicate; and a change of pattern."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date
from itertools import islice, takewhile

from workstation.access.door import needs, require_branch
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.dates import Span
from workstation.numbering.designation import Designation, dated, designation
from workstation.numbering.pattern import Pattern
from workstation.numbering.prediction import MOST_IN_A_RUN, following, issues_after
from workstation.record.text import printable
from workstation.serials.lending import remove_copy_of
from workstation.serials.standing import predicted, proposed, standings
from workstation.serials.typed import is_within, number_parts, numbers_text, typed_issue
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings, issues, subscriptions
from workstation.store.serials.issues import (
    AWAITED,
    DISCARDED,
    GIVEN_UP,
    INDEX,
    RECEIVED,
    REGULAR,
    SPECIAL,
    SUPPLEMENT,
    UNPUBLISHED,
    Issue,
    place_of,
)

__all__ = ["DISCARDED", "GIVEN_UP", "INDEX", "RECEIVED", "REGULAR", "SPECIAL", "SUPPLEMENT", "UNPUBLISHED"]

_YEARS_AHEAD = 2
"""An issue further off than this is taken for a leap in the numbering, and leaves nothing to claim."""


class AlreadyReceivedError(AsientoError):
    def __init__(self, issue: Issue) -> None:
        words = _("{issue} was received on {day}.") if issue.received else _("{issue} is already held.")
        super().__init__(words.format(issue=issue.label, day=issue.received))
        self.issue = issue


def to_change(catalogue: Catalogue, number: int) -> subscriptions.Subscription:
    """The subscription, if it is of a branch where the operator may work."""
    subscription = subscriptions.get(catalogue, number)
    require_branch(catalogue, subscription.branch)
    return subscription


@contextmanager
def changing(catalogue: Catalogue, number: int) -> Iterator[None]:
    """A transaction after which the subscription's holdings are true."""
    with catalogue.transaction():
        to_change(catalogue, number)
        yield
        holdings.refresh(catalogue, number)


def numbered(catalogue: Catalogue, number: int, kind: str = REGULAR) -> list[Issue]:
    return issues.sequence(issues.of(catalogue, number), kind)


def ahead_of(last: Issue) -> Iterator[Issue]:
    with suppress(AsientoError):
        for named in islice(issues_after(last.designation), MOST_IN_A_RUN):
            yield issues.awaited(last.subscription, last.series, named, last.kind)


def stored(catalogue: Catalogue, wanted: Sequence[Issue]) -> list[Issue]:
    """These issues of one subscription as they are now. Predicted ones, and those before them, get rows."""
    every = issues.of(catalogue, to_change(catalogue, wanted[0].subscription).number)
    for kind in sorted({one.kind for one in wanted}):
        if (own := issues.sequence(wanted, kind)) and (known := issues.sequence(every, kind)):
            for one in ahead_of(known[-1]):
                if one.order > max(other.order for other in own):
                    break
                every.append(issues.put(catalogue, one))
    now = {(one.kind, one.order, one.numbering or one.id): one for one in every}
    try:
        return [now[one.kind, one.order, one.numbering or one.id] for one in wanted]
    except KeyError:
        raise AsientoError(_("Somebody changed these issues meanwhile. Look at them again.")) from None


@needs(Right.SERIALS)
def receive(catalogue: Catalogue, wanted: Sequence[Issue], day: date) -> list[Issue]:
    with changing(catalogue, wanted[0].subscription):
        now = zip(wanted, stored(catalogue, wanted), strict=True)
        return [_received(catalogue, issue if was.id else _of_year(issue, day), day) for was, issue in now]


def _of_year(foreseen: Issue, day: date) -> Issue:
    """An irregular title that is numbered within the year cannot foresee when the year turns."""
    named = foreseen.designation
    pattern = named.pattern
    if pattern.is_regular or pattern.levels[0].unit != "year" or named.year >= str(day.year):
        return foreseen
    years = {level.code: str(day.year) for level in pattern.levels if level.unit == "year"}
    moved = issues.awaited(foreseen.subscription, foreseen.series, designation(pattern, named.values | years))
    return replace(moved, id=foreseen.id, kind=foreseen.kind)


@needs(Right.SERIALS)
def receive_expected(catalogue: Catalogue, number: int, day: date, kind: str = REGULAR) -> Issue:
    with catalogue.transaction():
        listed = standings(catalogue, subscriptions.get(catalogue, number), day)
        if not (expected := proposed(listed, kind)):
            raise AsientoError(_("No issue is expected. Name the one that came."))
        return receive(catalogue, [expected.issue], day)[0]


def _received(catalogue: Catalogue, issue: Issue, day: date) -> Issue:
    if issue.state == RECEIVED:
        raise AlreadyReceivedError(issue)
    if not issue.title and not (named := issue.designation).span and named.pattern.has("year"):
        # An irregular title's year cannot be predicted.
        year = next(level.code for level in named.pattern.levels if level.unit == "year")
        issue = replace(issue, numbering=f"{issue.numbering} ${year} {day.year}")
        issue = replace(issue, numbering=issue.designation.notation)
    return issues.put(catalogue, replace(issue, state=RECEIVED, received=day.isoformat()))


@needs(Right.SERIALS)
def note_duplicate(catalogue: Catalogue, issue: Issue) -> Issue:
    with catalogue.transaction():
        (now,) = stored(catalogue, [issue])
        return issues.put(catalogue, replace(now, duplicates=now.duplicates + 1))


def find(catalogue: Catalogue, number: int, numbers: str, when: str = "", kind: str = REGULAR) -> Issue:
    """The issue typed: one that is known or predicted, else a new one under the pattern in force."""
    subscription, known = subscriptions.get(catalogue, number), numbered(catalogue, number, kind)
    if not known:
        raise AsientoError(_("The subscription has no pattern for these."))
    last = known[-1]
    if not when.strip():
        latest = date.fromisoformat(last.due) if last.due else date.today()
        horizon = date(min(max(latest, date.today()).year + _YEARS_AHEAD, 9000), 1, 1)
        ahead = predicted(subscription, known, horizon) if last.due else islice(ahead_of(last), 50)
        spans = []
        for issue in (*reversed(known), *ahead):
            one = issue.designation
            if one.pattern.counted() and is_within(one, numbers, numbers, whole=False):
                typed = number_parts(one.pattern, numbers)
                if "/" not in "".join(typed) or ":".join(typed) == numbers_text(one):
                    return issue
                spans += [one.span] if one.span and issue.pattern == last.pattern else []
        # Where the year stands for the volume, the same numbers come round again, so the date must be given.
        if spans and not last.designation.pattern.levels[0].unit:
            return issues.awaited(
                number, last.series, _double(last.designation.pattern, numbers, spans), kind
            )
    named = typed_issue(last.designation.pattern, numbers, when)
    # The 28th of February does not say by itself that the title comes on the 31st.
    coming = (one for one in islice(ahead_of(last), 24) if one.usual_day)
    same = (one for one in (*reversed(known), *coming) if one.numbering == named.notation)
    return next(same, issues.awaited(number, last.series, named, kind))


def _double(pattern: Pattern, numbers: str, spans: Sequence[Span]) -> Designation:
    """An unforeseen double number has the dates of the issues that it stands for."""
    both = Span(min(span.first for span in spans), max(span.last for span in spans))
    codes = (level.code for level in pattern.counted())
    own = dict(zip(codes, number_parts(pattern, numbers), strict=True))
    return designation(pattern, dated(pattern, both) | own, both.first)


@needs(Right.SERIALS)
def receive_typed(
    catalogue: Catalogue, number: int, numbers: str, when: str, day: date, kind: str = REGULAR
) -> Issue:
    """An issue out of order, or one that was not predicted. The predictions go on from the highest."""
    with changing(catalogue, number):
        issue = find(catalogue, number, numbers, when, kind)
        if issue.id:
            return _received(catalogue, issue, day)
        known, end = numbered(catalogue, number, kind), (issue.series, place_of(issue.designation, 1))
        most = max(int(issue.designation.pattern.yearly * _YEARS_AHEAD), 24)
        between = list(islice(takewhile(lambda one: one.order < issue.order, ahead_of(known[-1])), most + 1))
        known += [issues.put(catalogue, one) for one in between if len(between) <= most]
        for other in known:
            if other.order <= end and issue.order <= (other.series, place_of(other.designation, 1)):
                if other.state == RECEIVED:
                    raise AlreadyReceivedError(other)
                issues.remove(catalogue, other)
                issue = replace(issue, claims=issue.claims or other.claims)
        return _received(catalogue, issue, day)


@needs(Right.SERIALS)
def receive_outside(catalogue: Catalogue, number: int, kind: str, title: str, day: date) -> Issue:
    """A special issue or an index, which stands outside the sequence."""
    if not (title := " ".join(printable(title).split())):
        raise AsientoError(_("Say what it is called."))
    with changing(catalogue, number):
        for other in issues.of(catalogue, number):
            if (other.kind, other.title, other.state) == (kind, title, RECEIVED):
                raise AlreadyReceivedError(other)
        return _received(catalogue, Issue(subscription=number, kind=kind, title=title), day)


@needs(Right.SERIALS)
def set_aside(catalogue: Catalogue, wanted: Sequence[Issue], state: str) -> None:
    """Say that they were never published, are given up, or were discarded."""
    if state not in (UNPUBLISHED, GIVEN_UP, DISCARDED):
        raise AsientoError(_("An issue is marked as unpublished, given-up, discarded or awaited."))
    with changing(catalogue, wanted[0].subscription):
        for issue in stored(catalogue, wanted):
            if state != DISCARDED and issue.state == RECEIVED:
                raise AlreadyReceivedError(issue)
            if state == DISCARDED and issue.state != RECEIVED:
                raise AsientoError(_("{issue} has not been received.").format(issue=issue.label))
            _let_go(catalogue, issue)
            issues.put(catalogue, replace(issue, state=state, copy_id=None))


def _let_go(catalogue: Catalogue, issue: Issue) -> None:
    if issue.volume:
        raise AsientoError(_("{issue} is in a bound volume.").format(issue=issue.label))
    remove_copy_of(catalogue, issue)


@needs(Right.SERIALS)
def take_back(catalogue: Catalogue, wanted: Sequence[Issue]) -> None:
    """Undo what was last said of these issues. One that nothing predicted is forgotten."""
    number = wanted[0].subscription
    with changing(catalogue, number):
        now, every = stored(catalogue, wanted), issues.of(catalogue, number)
        for issue in now:
            _let_go(catalogue, issue)
            known = issues.sequence(every, issue.kind)
            earlier = known[-2] if len(known) > 1 else None
            # Taking back the issue that a supplement's or an index's pattern began with drops the pattern.
            mistaken = issue.kind != REGULAR and issue.state == AWAITED and known == [issue]
            if (
                issue.title
                or mistaken
                or (issue.state == RECEIVED and not issue.received and issue != known[-1])
            ):
                issues.remove(catalogue, issue)
            elif issue.state == DISCARDED:
                issues.put(catalogue, replace(issue, state=RECEIVED))
            elif issue.state == RECEIVED and issue.duplicates:
                issues.put(catalogue, replace(issue, duplicates=issue.duplicates - 1))
            elif issue == known[-1] and earlier and earlier.series == issue.series and not issue.claims:
                issues.remove(catalogue, issue)
            else:
                issues.put(catalogue, replace(issue, state=AWAITED, received="", copy_id=None))


def change_pattern(catalogue: Catalogue, number: int, first: Designation, kind: str = REGULAR) -> None:
    """From this issue on. Those still awaited from its date under the old pattern are dropped."""
    if first.pattern.is_regular:
        following(first)
    with changing(catalogue, number):
        known = numbered(catalogue, number, kind)
        anchor = issues.awaited(number, known[-1].series + 1 if known else 0, first, kind)
        held = next(
            (one for one in known if one.state == RECEIVED and _is_same(one.designation, first)), None
        )
        if held and held != [one for one in known if one.state == RECEIVED][-1]:
            raise AlreadyReceivedError(held)
        # While nothing has happened to it, the old pattern was a mistake and leaves nothing to claim.
        has_history = any(one.state != AWAITED or one.claims for one in known)
        for old in known:
            if old.state == AWAITED and not (has_history and _is_before(old, anchor)):
                issues.remove(catalogue, old)
        if has_history and anchor.due and known[-1].due:
            ended = subscriptions.get(catalogue, number).ended or anchor.due
            for one in takewhile(
                lambda one: _is_before(one, anchor) and one.due <= ended, ahead_of(known[-1])
            ):
                issues.put(catalogue, one)
        if held:
            anchor = replace(held, series=anchor.series, place=anchor.place, pattern=anchor.pattern,
                             numbering=anchor.numbering, due=anchor.due)  # fmt: skip
        issues.put(catalogue, anchor)


def _is_before(old: Issue, anchor: Issue) -> bool:
    """By its date, and by its number too unless the numbering starts afresh in a later year."""
    if not (old.due and anchor.due):
        return old.place < anchor.place
    return old.due < anchor.due and (old.place < anchor.place or old.due[:4] < anchor.due[:4])


def _is_same(one: Designation, other: Designation) -> bool:
    return one.place() == other.place() and one.year == other.year

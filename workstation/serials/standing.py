"""How each issue stands on a day: expected, late, missing, claimed, received or bound."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice
from statistics import median_low

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.numbering.prediction import MOST_IN_A_RUN, issues_after
from workstation.store.catalogue import Catalogue
from workstation.store.serials import issues, subscriptions
from workstation.store.serials.issues import AWAITED, RECEIVED, REGULAR, Issue
from workstation.store.serials.subscriptions import Subscription

__all__ = ["Issue"]

STATES = {
    "received": ("●", N_("received")),
    "expected": ("·", N_("expected")),
    "late": ("?", N_("late")),
    "missing": ("×", N_("missing")),
    "claimed": ("!", N_("claimed")),
    "bound": ("■", N_("bound")),
    "at the binder": ("□", N_("at the binder")),
    issues.GIVEN_UP: ("×", N_("given up")),
    issues.UNPUBLISHED: ("–", N_("not published")),
    issues.DISCARDED: ("–", N_("discarded")),
}
"""Each with its sign and its name."""
LETTERS = 3
_DELAYS_SEEN, _FEWEST_DELAYS = 6, 3


@dataclass(frozen=True, slots=True)
class Standing:
    issue: Issue
    state: str
    claim_on: date | None = None
    """When its next letter, or its cancellation, falls due."""

    @property
    def letters(self) -> int:
        return min(len(self.issue.claims.split()), LETTERS)

    @property
    def words(self) -> str:
        name = _(STATES[self.state][1])
        if self.state == issues.GIVEN_UP and not self.issue.claims:
            return _("not held")
        return f"{name} ×{self.letters}" if self.state == "claimed" else name


def step(letters: int) -> str:
    """The name of the letter that follows so many."""
    return (_("First claim"), _("Second claim"), _("Third claim"), _("Cancellation"))[min(letters, LETTERS)]


def tolerance(subscription: Subscription, stored: Sequence[Issue]) -> int:
    """The days allowed, and on top of them the delay with which the latest issues usually came."""
    # A pile that is checked in on one day is one delivery, as late as its newest issue.
    deliveries = {
        issue.received: (date.fromisoformat(issue.received) - date.fromisoformat(issue.due)).days
        for issue in stored
        if issue.kind == REGULAR and issue.received and issue.due and not issue.claims
    }
    delays = list(deliveries.values())[-_DELAYS_SEEN:]
    return subscription.tolerance + (max(median_low(delays), 0) if len(delays) >= _FEWEST_DELAYS else 0)


def predicted(subscription: Subscription, stored: Sequence[Issue], until: date) -> list[Issue]:
    """Those that follow the stored ones of a sequence up to a day, and one more."""
    last = stored[-1] if stored else None
    found: list[Issue] = []
    # A pattern that runs dry stops the predictions, not the work.
    with suppress(AsientoError):
        for named in islice(issues_after(last.designation), MOST_IN_A_RUN) if last else ():
            assert last
            issue = issues.awaited(subscription.number, last.series, named, last.kind)
            if subscription.ended and not "" < issue.due <= subscription.ended:
                break
            if not issue.due and last.state == AWAITED:
                break
            found.append(issue)
            if not "" < issue.due <= until.isoformat():
                break
    return found


def standings(
    catalogue: Catalogue, subscription: Subscription, day: date, *, whole: bool = False
) -> list[Standing]:
    """What is current; or the `whole` run, with the rest of the year and the issues outside the sequence."""
    stored = (issues.of if whole else issues.current)(catalogue, subscription.number)
    allowed = timedelta(tolerance(subscription, stored) + 1)
    back = {
        volume.number: volume.returned for volume in subscriptions.volumes(catalogue, subscription.number)
    }
    found = []
    sequences = [
        _with_predicted(subscription, issues.sequence(stored, kind), day, whole)
        for kind in (REGULAR, *issues.BESIDE)
    ]
    for sequence in reversed([*sequences, [issue for issue in stored if issue.title]]):
        overtaken = None
        for issue in reversed(sequence):
            if issue.state == AWAITED:
                found.append(_awaited(subscription, issue, day, allowed, overtaken))
            elif issue.volume:
                found.append(Standing(issue, "bound" if back[issue.volume] else "at the binder"))
            else:
                found.append(Standing(issue, issue.state))
            if issue.state == RECEIVED and issue.received:
                overtaken = min(date.fromisoformat(issue.received), overtaken or date.max)
    return found[::-1]


def _with_predicted(subscription: Subscription, stored: list[Issue], day: date, whole: bool) -> list[Issue]:
    if whole and stored:
        last_due = max(day, date.fromisoformat(stored[-1].due or day.isoformat()))
        frequent = stored[-1].designation.pattern.yearly > 52
        day = last_due + timedelta(14) if frequent else date(last_due.year, 12, 31)
    return stored + predicted(subscription, stored, day)


def _awaited(
    subscription: Subscription, issue: Issue, day: date, allowed: timedelta, overtaken: date | None
) -> Standing:
    """`overtaken` is when a later issue first came."""
    if issue.claims:
        sent = date.fromisoformat(issue.claims.split()[-1])
        return Standing(issue, "claimed", sent + timedelta(subscription.next_claims))
    due = date.fromisoformat(issue.due) if issue.due else None
    runs_out = due + allowed if due and issue.designation.pattern.is_regular else None
    if not (missing := min(filter(None, (runs_out, overtaken)), default=None)):
        return Standing(issue, "expected")
    state = "missing" if missing <= day else "late" if due and due < day else "expected"
    return Standing(issue, state, missing + timedelta(subscription.first_claim))


def proposed(listed: Sequence[Standing], kind: str = REGULAR) -> Standing | None:
    """The issue most likely to be in the clerk's hand: the first awaited after the last that came."""
    regular = [one for one in listed if one.issue.kind == kind and not one.issue.title]
    came = max((at for at, one in enumerate(regular) if one.issue.state == RECEIVED), default=-1)
    return next((one for one in regular[came + 1 :] if one.issue.state == AWAITED), None)

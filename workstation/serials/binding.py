"""Binding: the issues that make a unit go to the binder, and one volume comes back in their place."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import subscriptions as orders
from workstation.errors import AsientoError
from workstation.holdings.copies import Registered, change_copy
from workstation.language import _
from workstation.money import cents
from workstation.numbering.statement import statement
from workstation.serials import lending
from workstation.serials.check_in import changing, stored, to_change
from workstation.serials.journals import Journal, journal
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings, issues, subscriptions
from workstation.store.serials.issues import RECEIVED, REGULAR, Issue
from workstation.store.serials.subscriptions import Volume

__all__ = ["Volume"]

_AT_THE_BINDER = "at the binder"


@dataclass(frozen=True, slots=True)
class Unit:
    journal: Journal
    issues: Sequence[Issue]
    """With those that it lacks."""
    volume: Volume | None = None
    """Once it has been sent."""

    @property
    def held(self) -> list[Issue]:
        return [issue for issue in self.issues if issue.state == RECEIVED]

    @property
    def lacking(self) -> list[Issue]:
        return [issue for issue in self.issues if issue.state not in (RECEIVED, issues.UNPUBLISHED)]

    @property
    def state(self) -> str:
        if self.volume:
            return _("at the binder since {day}").format(day=self.volume.sent)
        return _("lacks {count}").format(count=len(self.lacking)) if self.lacking else _("complete")

    @property
    def label(self) -> str:
        return self.volume.label if self.volume else _label(self.issues)


def _label(together: Sequence[Issue]) -> str:
    """For the spine, which names the span and not its gaps."""
    whole = holdings.ranges_of(replace(issue, state=RECEIVED) for issue in together)
    if not whole:
        return together[0].label
    return statement([replace(whole[0], last=whole[-1].last, then="")])


def units(catalogue: Catalogue, day: date) -> list[Unit]:
    """Those at the binder, then those whose last issue has come or is overdue."""
    away, ready = [], []
    for subscription in subscriptions.every(catalogue):
        sent = [
            volume for volume in subscriptions.volumes(catalogue, subscription.number) if not volume.returned
        ]
        if sent or subscription.binding:
            taken = journal(catalogue, subscription.number, day)
            away += [Unit(taken, _in(taken, volume), volume) for volume in sent]
            ready += _ready(taken)
    return away + ready


def _in(taken: Journal, volume: Volume) -> list[Issue]:
    every = [one.issue for one in taken.issues]
    own = [issue.order for issue in every if issue.volume == volume.number and issue.kind == REGULAR]
    within = (
        i for i in every if own and i.kind == REGULAR and own[0] <= i.order <= own[-1] and i.state != RECEIVED
    )
    return sorted(
        [*(i for i in every if i.volume == volume.number), *within],
        key=lambda i: (i.kind != REGULAR, i.order),
    )


def _ready(taken: Journal) -> list[Unit]:
    unit = taken.subscription.binding
    regular = [
        one for one in taken.issues if one.issue.kind == REGULAR and one.issue.state != issues.DISCARDED
    ]
    if unit.isdecimal():
        last_bound = max((at for at, one in enumerate(regular) if one.issue.volume), default=-1)
        loose, size = regular[last_bound + 1 :], int(unit)
        groups = [loose[at : at + size] for at in range(0, len(loose) - size + 1, size)]
    else:

        def span(issue: Issue) -> str:
            named = issue.designation
            has_volumes = len(named.pattern.counted()) > 1 or not named.year
            return (
                named.values.get("a", "")
                if unit == "volume" and has_volumes
                else named.year[:4] or issue.due[:4]
            )

        groups = (
            [list(group) for _span, group in groupby(regular, lambda one: span(one.issue))] if unit else []
        )
        # The last is still growing, unless the subscription has ended.
        groups = groups if taken.subscription.ended else groups[:-1]
    return [
        Unit(taken, [one.issue for one in group])
        for group in groups
        if any(one.state == RECEIVED for one in group)
        and not any(one.state in ("expected", "late") or one.issue.volume for one in group)
    ]


@needs(Right.SERIALS)
def send(catalogue: Catalogue, wanted: Sequence[Issue], day: date) -> Volume:
    """Those of them that are held go. One that is awaited is still claimed, and stays loose if it comes."""
    with catalogue.transaction():
        together = stored(catalogue, wanted)
        held = [issue for issue in together if issue.state == RECEIVED]
        if not held:
            raise AsientoError(_("{issue} has not been received.").format(issue=wanted[0].label))
        volume = Volume(0, held[0].subscription, _label(together), day.isoformat())
        volume = subscriptions.put_volume(catalogue, volume)
        for issue in held:
            if issue.volume:
                raise AsientoError(_("{issue} is in a bound volume.").format(issue=issue.label))
            _mark(catalogue, issue, "", _AT_THE_BINDER)
            issues.put(catalogue, replace(issue, volume=volume.number))
        return volume


@needs(Right.SERIALS)
def send_first(catalogue: Catalogue, number: int, day: date) -> Volume:
    with catalogue.transaction():
        if not (ready := _ready(journal(catalogue, number, day))):
            raise AsientoError(
                _("Nothing is ready to bind. A subscription's terms say whether it is bound, and how.")
            )
        return send(catalogue, ready[0].issues, day)


def _mark(catalogue: Catalogue, issue: Issue, was: str, status: str) -> None:
    if known := lending.copy_with(catalogue, issue.copy_id):
        if status and (away := lending.why_away(catalogue, known)):
            raise AsientoError(
                _("{issue} is not on its shelf: {reason}.").format(issue=issue.label, reason=away)
            )
        if status or known.copy.status == was:
            change_copy(catalogue, known, replace(known.copy, status=status))


def _away(catalogue: Catalogue, number: int) -> tuple[Volume, list[Issue]]:
    volume = subscriptions.volume(catalogue, number)
    to_change(catalogue, volume.subscription)
    if volume.returned:
        raise AsientoError(_("{volume} came back on {day}.").format(volume=volume.label, day=volume.returned))
    return volume, [issue for issue in issues.of(catalogue, volume.subscription) if issue.volume == number]


@needs(Right.SERIALS)
def recall(catalogue: Catalogue, number: int) -> None:
    """The issues are back on their shelf, unbound."""
    with catalogue.transaction():
        for issue in _away(catalogue, number)[1]:
            _mark(catalogue, issue, _AT_THE_BINDER, "")
            issues.put(catalogue, replace(issue, volume=None))
        subscriptions.remove_volume(catalogue, number)


@needs(Right.SERIALS)
def come_back(
    catalogue: Catalogue,
    number: int,
    day: date,
    *,
    barcode: str = "",
    binder: str = "",
    cost: str = "",
    invoice: str = "",
) -> Registered:
    """One copy replaces those of its issues, whose history stays. A `cost` is paid from the branch's fund."""
    with changing(catalogue, subscriptions.volume(catalogue, number).subscription):
        volume, bound = _away(catalogue, number)
        subscription = subscriptions.get(catalogue, volume.subscription)
        for issue in bound:
            lending.remove_copy_of(catalogue, issue)
        added = lending.add_volume(catalogue, replace(volume, returned=day.isoformat()), barcode)
        if cost.strip():
            what = _("Binding of {volume}").format(
                volume=f"{journal(catalogue, subscription.number, day).title}, {volume.label}"
            )
            orders.charge(
                catalogue, branch=subscription.branch, supplier=binder, amount=cents(cost),
                invoice=invoice, what=what, date=day.isoformat(),
            )  # fmt: skip
        return added

"""A subscription's holdings as MARC fields. They are laid over its record, so a check-in makes no version."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace

from workstation.numbering import statement
from workstation.numbering.fields import Run, fields_of, with_runs
from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.serials import issues, subscriptions
from workstation.store.serials.issues import Issue
from workstation.store.serials.subscriptions import Subscription


def ranges_of(
    listed: Iterable[Issue], lost: Container[int] = (), kind: str = issues.REGULAR
) -> list[statement.Range]:
    held = (
        (issue.designation, issue.notes)
        if issue.state == issues.RECEIVED and issue.id not in lost
        else statement.UNPUBLISHED if issue.state == issues.UNPUBLISHED else statement.GAP
        for issue in issues.sequence(listed, kind)
    )  # fmt: skip
    # In an 865, v.1-10 would be one index to ten volumes.
    return statement.compressed(held, singly=kind == issues.INDEX)


def _worked_out(catalogue: Database, subscription: Subscription, lost: Container[int] = ()) -> Record:
    every = issues.of(catalogue, subscription.number)
    held = [one for one in every if one.title and one.state == issues.RECEIVED and one.id not in lost]

    def coded(kind: str) -> Run:
        in_force = [issue.designation.pattern for issue in issues.sequence(every, kind)[-1:]]
        return Run(ranges_of(every, lost, kind), in_force)

    run = replace(
        coded(issues.REGULAR),
        branch=subscription.branch,
        call_number=subscription.call_number,
        beside={tag: coded(kind) for kind, tag in issues.BESIDE.items()},
        specials=[issue.title for issue in held if issue.kind == issues.SPECIAL],
        indexes=[issue.title for issue in held if issue.kind == issues.INDEX],
    )
    return Record().with_fields(fields_of(run))


def refresh(catalogue: Database, number: int) -> None:
    """Call it in the transaction that changed the subscription or its issues."""
    subscription = subscriptions.get(catalogue, number)
    subscriptions.put(catalogue, replace(subscription, holdings=_worked_out(catalogue, subscription).pack()))


def fields_now(catalogue: Database, subscription: Subscription) -> Record:
    # A copy is declared lost elsewhere, without a word to its subscription.
    lost = issues.with_copy_lost(catalogue, subscription.number)
    return _worked_out(catalogue, subscription, lost) if lost else Record.unpack(subscription.holdings)


def taken_by(subscription: Subscription) -> Record:
    return Record.unpack(subscription.taken) if subscription.taken else Record()


def laid_over(catalogue: Database, record: Record, own: Sequence[Subscription]) -> Record:
    return with_runs(record, ((taken_by(one), fields_now(catalogue, one)) for one in own))


def by_record(catalogue: Database) -> dict[int, list[Subscription]]:
    found: dict[int, list[Subscription]] = {}
    for subscription in subscriptions.every(catalogue):
        found.setdefault(subscription.record, []).append(subscription)
    return found

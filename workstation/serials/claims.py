"""Claims for missing issues: three letters, and then the issue is cancelled."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby

from workstation.access.door import may_work_at, needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.serials.check_in import AlreadyReceivedError, stored
from workstation.serials.journals import Journal, journals
from workstation.serials.standing import LETTERS, Issue, Standing
from workstation.store.catalogue import Catalogue
from workstation.store.serials import issues

Claim = tuple[Journal, Standing]


def outstanding(catalogue: Catalogue, day: date) -> list[Claim]:
    """Every issue that is missing or claimed; those whose letter is due come first."""
    found = [(journal, one) for journal in journals(catalogue, day) for one in journal.lacking]
    return sorted(found, key=lambda claim: not is_due(claim[1], day))


def is_due(one: Standing, day: date) -> bool:
    return one.claim_on is not None and one.claim_on <= day


@needs(Right.SERIALS)
def claim(catalogue: Catalogue, wanted: Sequence[Issue], day: date) -> int:
    """Note a letter for each, due or not, unless it has one of that day. Returns how many were noted."""
    noted = 0
    with catalogue.transaction():
        for _number, own in groupby(wanted, lambda issue: issue.subscription):
            for issue in stored(catalogue, list(own)):
                if issue.state == issues.RECEIVED:
                    raise AlreadyReceivedError(issue)
                if day.isoformat() not in (sent := issue.claims.split()):
                    if issue.state != issues.AWAITED:
                        raise AsientoError(_("{issue} is no longer awaited.").format(issue=issue.label))
                    state = issues.GIVEN_UP if len(sent) >= LETTERS else issues.AWAITED
                    issues.put(
                        catalogue, replace(issue, claims=" ".join([*sent, day.isoformat()]), state=state)
                    )
                    noted += 1
    return noted


@needs(Right.SERIALS)
def claim_due(catalogue: Catalogue, day: date) -> int:
    with catalogue.transaction():
        own = (
            one
            for journal, one in outstanding(catalogue, day)
            if may_work_at(catalogue, journal.subscription.branch)
        )
        return claim(catalogue, [one.issue for one in own if is_due(one, day)], day)


def any_dated(catalogue: Catalogue, day: date) -> bool:
    return bool(issues.claimed_on(catalogue, day.isoformat()))

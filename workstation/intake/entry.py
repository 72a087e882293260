"""What the entry screen asks of the catalogue: a look at the record being keyed, and its saving."""

from collections.abc import Callable
from typing import Any

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.holdings.carrying import copy_fields
from workstation.holdings.numbers import renumbered
from workstation.intake import drafts
from workstation.intake.clearance import Clearance, clearance
from workstation.intake.saving import Outcome, save
from workstation.record.marc import Record
from workstation.store import documents
from workstation.store.catalogue import Catalogue
from workstation.store.database import gathered
from workstation.store.stored import Stored


@gathered
def inspect(catalogue: Catalogue, /, record: Record, *, proposed_inventory: str, **given: Any) -> Clearance:
    """What `save` would find, given the same."""
    return clearance(catalogue, renumbered(catalogue, record, proposed_inventory), **given)


@needs(Right.KEY, in_transaction=True)
def save_draft(
    catalogue: Catalogue, draft: str, record: Record, commit: Callable[..., Outcome] | None, **given: Any
) -> Outcome:
    """Save the record and end its draft together, so that saved work is never offered back.

    In a file that is one transaction. A draft that is kept apart from a server ends once the save is sure.
    """
    with documents.editing(catalogue, documents.DRAFTS):
        outcome = (commit or save)(catalogue, record, **given)
        if outcome.saved:
            drafts.discard(catalogue, draft)
        return outcome


def with_copies_of(keyed: Record, held: Stored) -> Record:
    """The work was held already, so the copies are all that is new."""
    return held.record.adding(*copy_fields(keyed))

"""Who may take a copy, and whose turn it is. It lies below circulation so that consultation says the same."""

from collections.abc import Collection, Sequence

from workstation.holdings.whereabouts import Absence, absences, whereabouts
from workstation.record.text import fold
from workstation.store import register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import reservations
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import Reservation
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import ANY, Policy, Rules
from workstation.store.register import Registered

INSTITUTIONS = {
    "bindery": Policy("bindery", days=60, renewals=5),
    "library": Policy("library", days=30, renewals=1),
}
"""Borrowers that are not people. They have no ceiling, and no row meant for readers applies to them."""


def cell_of(policy: Policy) -> tuple[str, str, str]:
    return fold(policy.branch), fold(policy.category), fold(policy.material)


def policy_for(rules: Rules, category: str, material: str, branch: str) -> Policy:
    """A branch's rows come first. A row for the material outranks one for the category."""
    table = {cell_of(one): one for one in rules.policies}
    for place in (fold(branch), ""):
        for kind in (fold(material), ANY):
            for who in (fold(category), *([] if category in INSTITUTIONS else [ANY])):
                if found := table.get((place, who, kind)):
                    return found
    return INSTITUTIONS.get(category, Policy())


def free_copies(catalogue: Catalogue, number: int) -> list[Registered]:
    """A record's copies that stand on their shelves."""
    shelved = [
        k for k in register.of_records(catalogue, [number]) if not k.gone and whereabouts(k.copy).on_shelf
    ]
    away, held = absences(catalogue, [number]), {one.held for one in reservations.queues(catalogue, [number])}
    return [known for known in shelved if (number, known.position) not in away and known.id not in held]


def may_take(rules: Rules, reader: Reader, known: Registered) -> bool:
    policy = policy_for(rules, reader.category, known.copy.material, known.copy.branch)
    return bool(policy.days or policy.hours)


def waiting_for(
    catalogue: Catalogue, rules: Rules, known: Registered, queue: Sequence[Reservation]
) -> list[tuple[Reservation, Reader]]:
    """The title's queue, less those whom this copy would not serve."""
    queue = [one for one in queue if not one.held]
    who = READERS.several(catalogue, {one.reader for one in queue}) if queue else {}
    return [
        (one, reader)
        for one in queue
        if (reader := who.get(one.reader))
        and (one.wanted == known.id or (one.wanted is None and may_take(rules, reader, known)))
    ]


def is_wanted(catalogue: Catalogue, rules: Rules, known: Registered, reader: Reader | None = None) -> bool:
    """Whether somebody ahead of this reader (or of a newcomer) needs it, once the others have gone round."""
    if not (queue := reservations.queues(catalogue, [known.number])):
        return False
    # Before the readers, so that a server is asked for both at once.
    free = free_copies(catalogue, known.number)
    own = next((place for place, one in enumerate(queue) if reader and one.reader == reader.id), len(queue))
    ahead = [(one, who) for one, who in waiting_for(catalogue, rules, known, queue) if one in queue[:own]]
    taken = {known.id, *(one.wanted for one in queue if not one.held)}
    spare = [copy for copy in free if copy.id not in taken]
    for one, who in ahead:
        if one.wanted or not (other := next((copy for copy in spare if may_take(rules, who, copy)), None)):
            return True
        spare.remove(other)
    return False


def not_to_be_had(catalogue: Catalogue, numbers: Collection[int]) -> dict[tuple[int, int], Absence]:
    """The `absences` of these records, and as `wanted` the copies on the shelf that their queues need."""
    away = absences(catalogue, numbers)
    if queued := {one.number for one in reservations.queues(catalogue, numbers) if not one.held}:
        rules = lending_rules.load(catalogue)
        for known in (known for number in queued for known in free_copies(catalogue, number)):
            if is_wanted(catalogue, rules, known):
                away[known.number, known.position] = Absence("wanted", "")
    return away

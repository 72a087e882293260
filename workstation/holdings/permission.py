"""Whether whoever is working may make these changes to copies. It asks the database nothing."""

from collections.abc import Mapping, Sequence

from workstation.access import door
from workstation.access.rights import Right
from workstation.holdings.identity import Place
from workstation.record.copies import ON_ORDER, Copy
from workstation.store.catalogue import Catalogue
from workstation.store.register import Registered


def objection(
    catalogue: Catalogue,
    lines: Mapping[Place, Copy],
    pairs: Mapping[Place, Registered],
    leaving: Sequence[Registered],
    action: str,
) -> tuple[int, str] | None:
    """A record's number, and why not. Editing a record is no way round deleting or round a branch."""
    asked = set(door.outer_rights())
    # A desk marks any branch's copy lost or found, and a repair or a change left half done decides nothing.
    if not catalogue.member or not asked or asked & {Right.LEND, Right.UPKEEP}:
        return None
    # Taking back a check-in removes the copy that it made.
    if action != "undone" and Right.SERIALS not in asked and not door.may(catalogue, Right.DELETE):
        for known in leaving:
            if known.copy.status != ON_ORDER:
                return known.number, door.refusal(Right.DELETE)
    touched = [(known.number, known.copy) for known in leaving]
    for place, copy in lines.items() if door.is_limited(catalogue) else ():
        if (before := pairs[place].copy if place in pairs else None) != copy:
            touched += [(place[0], copy), (place[0], before or copy)]
    for number, copy in touched:
        try:
            door.require_branch(catalogue, copy.branch)
        except door.NotAllowedError as error:
            return number, str(error)
    return None

"""The branches that copies belong to."""

from collections.abc import Sequence

from workstation.access.door import own_branch
from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.documents.directory import Branch, Supplier, branches

__all__ = ["Branch", "branch", "branch_code", "branches", "named"]


def named[Party: (Branch, Supplier)](parties: Sequence[Party], name: str, complaint: str) -> Party:
    """By its code, or by a name that only one has."""
    by_code = [party for party in parties if party.code.casefold() == name.strip().casefold()]
    if len(found := by_code or [party for party in parties if fold(party.name) == fold(name)]) == 1:
        return found[0]
    known = ", ".join(party.code for party in parties) or _("none yet")
    raise AsientoError(complaint.format(name=name, known=known))


def branch(catalogue: Catalogue, name: str) -> Branch:
    """Neither a library with one branch nor a member of staff who has one need name it."""
    known, name = branches(catalogue), name or own_branch(catalogue)
    if not name and len(known) == 1:
        return known[0]
    return named(known, name, _("There is no branch '{name}'. Branches: {known}."))


def branch_code(catalogue: Catalogue, name: str) -> str:
    """A library that has entered no branches may write what it likes."""
    return branch(catalogue, name).code if name and branches(catalogue) else name

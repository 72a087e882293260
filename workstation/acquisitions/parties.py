"""Branches and suppliers."""

from collections.abc import Sequence
from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.acquisitions import discounts
from workstation.errors import AsientoError
from workstation.holdings.branches import branch, branches, named
from workstation.language import N_, _
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory
from workstation.store.documents.directory import Branch, Supplier, suppliers

__all__ = ["Branch", "Supplier", "branch", "branches", "suppliers"]

REGIONS = {"local": (N_("Local"), 15), "national": (N_("National"), 30), "foreign": (N_("Foreign"), 90)}
"""Each region's name and the days its suppliers have to deliver."""
_LONGEST_DELIVERY = 3650


def supplier(catalogue: Catalogue, name: str) -> Supplier:
    return named(suppliers(catalogue), name, _("There is no supplier '{name}'. Suppliers: {known}."))


def delivery_days(party: Supplier) -> int:
    return party.days or REGIONS[party.region][1]


@needs(Right.SETTINGS)
def save_branch(catalogue: Catalogue, party: Branch, replaces: str = "") -> Branch:
    with catalogue.transaction():
        return _save(catalogue, branches(catalogue), party, replaces)


@needs(Right.ORDER)
def save_supplier(catalogue: Catalogue, party: Supplier, replaces: str = "") -> Supplier:
    if party.region not in REGIONS:
        raise AsientoError(
            _("The region is one of {choices}, not '{value}'.").format(
                choices=", ".join(REGIONS), value=party.region
            )
        )
    if not 0 <= party.days <= _LONGEST_DELIVERY:
        raise AsientoError(_("The delivery time is from 1 to {most} days.").format(most=_LONGEST_DELIVERY))
    discounts.checked(party.discount)
    with catalogue.transaction():
        return _save(catalogue, suppliers(catalogue), party, replaces)


def _save[Party: (Branch, Supplier)](
    catalogue: Catalogue, known: Sequence[Party], party: Party, replaces: str
) -> Party:
    """`replaces` is the code of the party being changed; empty for a new one."""
    party = replace(party, code=party.code.strip(), name=party.name.strip() or party.code.strip())
    if not party.code:
        raise AsientoError(_("A code is needed."))
    if replaces and party.code != replaces:
        raise AsientoError(
            _("The code {code} cannot change: orders and copies refer to it.").format(code=replaces)
        )
    if not replaces and any(other.code.casefold() == party.code.casefold() for other in known):
        raise AsientoError(_("The code {code} is already in use.").format(code=party.code))
    directory.put(catalogue, party)
    return party

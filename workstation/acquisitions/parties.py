"""Branches and suppliers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory
from workstation.store.documents.directory import Branch, Supplier

Party = TypeVar("Party", Branch, Supplier)

REGIONS = {"local": (N_("Local"), 15), "national": (N_("National"), 30), "foreign": (N_("Foreign"), 90)}
"""Each region's name and the days its suppliers have to deliver."""
_LONGEST_DELIVERY = 3650


def _named(parties: Sequence[Party], name: str) -> Party | None:
    by_code = (party for party in parties if party.code.casefold() == name.strip().casefold())
    by_name = [party for party in parties if fold(party.name) == fold(name)]
    return next(by_code, by_name[0] if len(by_name) == 1 else None)


def _required(parties: Sequence[Party], name: str, complaint: str) -> Party:
    if party := _named(parties, name):
        return party
    known = ", ".join(party.code for party in parties) or _("none yet")
    raise AsientoError(complaint.format(name=name, known=known))


def branch(catalogue: Catalogue, name: str) -> Branch:
    """By code or by name. A library with one branch need not name it."""
    known = directory.branches(catalogue)
    if not name and len(known) == 1:
        return known[0]
    return _required(known, name, _("There is no branch '{name}'. Branches: {known}."))


def supplier(catalogue: Catalogue, name: str) -> Supplier:
    return _required(
        directory.suppliers(catalogue), name, _("There is no supplier '{name}'. Suppliers: {known}.")
    )


def delivery_days(party: Supplier) -> int:
    return party.days or REGIONS[party.region][1]


def save_branch(catalogue: Catalogue, party: Branch, replaces: str = "") -> Branch:
    with catalogue.transaction():
        return _save(catalogue, directory.branches(catalogue), party, replaces)


def save_supplier(catalogue: Catalogue, party: Supplier, replaces: str = "") -> Supplier:
    if party.region not in REGIONS:
        raise AsientoError(
            _("The region is one of {choices}, not '{value}'.").format(
                choices=", ".join(REGIONS), value=party.region
            )
        )
    if not 0 <= party.days <= _LONGEST_DELIVERY:
        raise AsientoError(_("The delivery time is from 1 to {most} days.").format(most=_LONGEST_DELIVERY))
    with catalogue.transaction():
        return _save(catalogue, directory.suppliers(catalogue), party, replaces)


def _save(catalogue: Catalogue, known: Sequence[Party], party: Party, replaces: str) -> Party:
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

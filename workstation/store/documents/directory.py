"""The library's branches and suppliers, and the shelf checks it has under way."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass

from tinydb import where

from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.text import fold
from workstation.store import documents
from workstation.store.database import Database

_DIRECTORY = "directory"
_SHELF_CHECKS = "shelf-checks"


@dataclass(frozen=True, slots=True)
class Branch:
    code: str
    name: str
    address: str = ""


@dataclass(frozen=True, slots=True)
class Supplier:
    code: str
    name: str
    region: str = "national"
    days: int = 0
    """Its own delivery time; 0 takes its region's."""
    address: str = ""
    email: str = ""
    discount: int = 0
    """What it usually takes off, in hundredths of one per cent."""


def branches(catalogue: Database) -> list[Branch]:
    table = documents.reading(catalogue, _DIRECTORY).table("branches")
    return sorted((Branch(**row) for row in table), key=lambda branch: branch.code)


def suppliers(catalogue: Database) -> list[Supplier]:
    table = documents.reading(catalogue, _DIRECTORY).table("suppliers")
    return sorted((Supplier(**row) for row in table), key=lambda supplier: supplier.code)


def put(catalogue: Database, party: Branch | Supplier) -> None:
    with documents.editing(catalogue, _DIRECTORY) as database:
        table = database.table("branches" if isinstance(party, Branch) else "suppliers")
        table.upsert(asdict(party), where("code") == party.code)


def scans(catalogue: Database) -> list[str]:
    """What this operator has scanned so far; a shelf check outlasts a terminal."""
    return list(documents.own(catalogue, _SHELF_CHECKS).get("scans", ()))


def keep_scans(catalogue: Database, codes: list[str]) -> None:
    documents.amend_own(catalogue, _SHELF_CHECKS, {"scans": codes})


def named[Party: (Branch, Supplier)](parties: Sequence[Party], name: str, complaint: str) -> Party:
    """By its code, or by a name that only one has."""
    by_code = [party for party in parties if party.code.casefold() == name.strip().casefold()]
    if len(found := by_code or [party for party in parties if fold(party.name) == fold(name)]) == 1:
        return found[0]
    known = ", ".join(party.code for party in parties) or _("none yet")
    raise AsientoError(complaint.format(name=name, known=known))

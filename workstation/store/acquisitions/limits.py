"""The amounts at which a library wants an order approved or a warning given."""

from dataclasses import asdict, dataclass

from workstation.store import documents
from workstation.store.database import Database

_NAME = "spending-limits"


@dataclass(frozen=True, slots=True)
class Limits:
    """None is off."""

    approve_above: int | None = None
    warn_below: int | None = None
    warn_below_share: int | None = None
    """Of the year's grants, in hundredths of one per cent."""


def get(catalogue: Database) -> Limits:
    return Limits(**dict(*documents.reading(catalogue, _NAME).all()))


def put(catalogue: Database, limits: Limits) -> None:
    with documents.editing(catalogue, _NAME) as database:
        database.truncate()
        database.insert(asdict(limits))

"""What the library answered when it first started, and has no other place: which work it does."""

from dataclasses import asdict, dataclass

from workstation.store import documents
from workstation.store.database import Database

NAME = "first start"


@dataclass(frozen=True, slots=True)
class Answers:
    lends: bool = True
    takes_journals: bool = True
    profile_revision: int = 0
    """The profile as the answers left it. Until it changes again it is nobody's work."""


def load(catalogue: Database) -> Answers | None:
    return next((Answers(**stored) for stored in documents.reading(catalogue, NAME)), None)


def save(catalogue: Database, answers: Answers) -> None:
    with documents.editing(catalogue, NAME) as database:
        database.truncate()
        database.insert(asdict(answers))

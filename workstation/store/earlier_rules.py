"""The cataloguing code of a catalogue that was begun before one could be chosen."""

from collections.abc import Iterable

from workstation.store import documents
from workstation.store.database import Database


def keep_aacr2(catalogue: Database) -> Iterable[str]:
    """It stands in for the shipped choice, so that dropping or importing a profile does not change it."""
    if documents.names(catalogue) or catalogue.value("SELECT 1 FROM versions LIMIT 1"):
        with documents.editing(catalogue, "profile") as database:
            database.table("origin").insert({"rules": "aacr2"})
    return ()

"""The imports made before format 2, when spreadsheets, citations and CDS/ISIS were read otherwise."""

import json
from collections.abc import Iterable

from workstation.language import Message
from workstation.store import documents
from workstation.store.database import Database

_DOCUMENT = "first-imports"
# Such records have no date of entry of their own. MARC is read as it always was.
_BUILT = "action = 'imported' AND marc LIKE '%008000101%'"


def note_first_imports(catalogue: Database) -> Iterable[str]:
    if last := catalogue.value(f"SELECT max(change) FROM versions WHERE {_BUILT}"):
        with documents.editing(catalogue, _DOCUMENT) as database:
            database.insert({"last_change": last})
    return ()


def brought_by(catalogue: Database, description: Message) -> set[int]:
    """The records of those that have this description."""
    noted = documents.reading(catalogue, _DOCUMENT).all()
    query = (
        f"SELECT number FROM versions WHERE {_BUILT}"
        " AND change IN (SELECT id FROM changes WHERE id <= ? AND description = ?)"
    )
    rows = catalogue.rows(query, (noted[0]["last_change"], json.dumps(description))) if noted else ()
    return {number for (number,) in rows}

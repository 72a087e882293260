"""Small choices that each operator makes once, such as the theme."""

from typing import Any

from workstation.store import documents
from workstation.store.catalogue import Catalogue


def get(catalogue: Catalogue, name: str) -> Any:
    return _own(catalogue).get(name)


def put(catalogue: Catalogue, name: str, value: Any) -> None:
    with documents.editing(catalogue, "preferences") as database:
        if own := _own(catalogue):
            database.update({name: value}, doc_ids=[own.doc_id])
        else:
            database.insert({"operator": catalogue.operator, name: value})


def _own(catalogue: Catalogue) -> Any:
    everyone = documents.reading(catalogue, "preferences")
    return next((chosen for chosen in everyone if chosen["operator"] == catalogue.operator), {})

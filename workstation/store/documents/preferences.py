"""Small choices that each operator makes once, such as the theme."""

from typing import Any

from tinydb import where

from workstation.store import documents
from workstation.store.catalogue import Catalogue


def get(catalogue: Catalogue, name: str) -> Any:
    found = documents.reading(catalogue, "preferences").search(where("operator") == catalogue.operator)
    return found[0].get(name) if found else None


def put(catalogue: Catalogue, name: str, value: Any) -> None:
    with documents.editing(catalogue, "preferences") as database:
        database.upsert(
            {"operator": catalogue.operator, name: value}, where("operator") == catalogue.operator
        )

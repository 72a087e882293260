"""Small choices that each operator makes once, such as the theme."""

from typing import Any

from workstation.access.door import needs
from workstation.store import documents
from workstation.store.catalogue import Catalogue


def get(catalogue: Catalogue, name: str) -> Any:
    return documents.own(catalogue, "preferences").get(name)


@needs()
def put(catalogue: Catalogue, name: str, value: Any) -> None:
    documents.amend_own(catalogue, "preferences", {name: value})

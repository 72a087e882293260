"""What is being keyed, kept so that a killed terminal or a dropped connection loses nothing."""

import os
from dataclasses import dataclass, field
from typing import Any

from workstation.access.door import needs, open_to_anyone
from workstation.access.rights import Right
from workstation.language import _
from workstation.profile.worksheet import Values, filled
from workstation.record import summary
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue
from workstation.store.database import now
from workstation.store.stored import Stored
lazy from workstation.processes import birth
lazy from workstation.store import documents, records

_DATABASE = "drafts"


@dataclass(frozen=True, slots=True)
class Draft:
    name: str
    """Tells it from every other draft."""
    worksheet: str
    values: Values
    original: Record | None = None
    """The record that the values were read from."""
    tagged: bool = False
    editing: tuple[int, ...] | None = None
    """The `reference` of the record that was opened."""
    proposed_inventory: str = ""
    at: str = field(default="", compare=False)

    @property
    def title(self) -> str:
        typed = filled(self.values, "title") or [summary.title(self.original) if self.original else ""]
        return (typed[0] if len(typed[0]) <= 50 else typed[0][:49] + "…") or _("(no title)")

    @property
    def when(self) -> str:
        return self.at[:16].replace("T", " ")


@open_to_anyone
def keep(catalogue: Catalogue, draft: Draft, *, abandoned: bool = False) -> None:
    """Write a draft as this process's own, or as one for any terminal to take up."""
    document = {
        "name": draft.name,
        "operator": catalogue.operator,
        "process": None if abandoned else [os.getpid(), birth(os.getpid())],
        "at": now(),
        "worksheet": draft.worksheet,
        "values": draft.values,
        "original": draft.original.pack() if draft.original else None,
        "tagged": draft.tagged,
        "editing": draft.editing,
        "proposed_inventory": draft.proposed_inventory,
    }
    with documents.editing(catalogue, _DATABASE) as database:
        database.upsert(document, _having("name", draft.name))


@open_to_anyone
def discard(catalogue: Catalogue, name: str) -> None:
    if documents.reading(catalogue, _DATABASE).contains(_having("name", name)):
        with documents.editing(catalogue, _DATABASE) as database:
            database.remove(_having("name", name))


def abandoned(catalogue: Catalogue) -> list[Draft]:
    """This operator's drafts that no terminal is typing, the latest first."""
    own = documents.reading(catalogue, _DATABASE).search(_having("operator", catalogue.operator))
    left = [_draft(document) for document in reversed(own) if not _alive(document["process"])]
    return sorted(left, key=lambda draft: draft.at, reverse=True)


def to_offer(catalogue: Catalogue, editing: Stored | None) -> Draft | None:
    """The latest abandoned draft; when a record is being opened, only one of that record."""
    own = (d for d in abandoned(catalogue) if editing is None or (d.editing or [0])[0] == editing.number)
    return next(own, None)


def reference(stored: Stored) -> tuple[int, int, int]:
    """After a restore, number and version alone could name another record. Older drafts have no digest."""
    return stored.number, stored.version, records.digest_of(stored.record.pack())


def opened(catalogue: Catalogue, draft: Draft) -> Stored | None:
    """The version of a record that the draft is an edit of."""
    if not (wanted := draft.editing):
        return None
    return next(
        (s for s in records.history(catalogue, wanted[0]) if reference(s)[: len(wanted)] == wanted), None
    )


@needs(Right.KEY)
def discard_abandoned(catalogue: Catalogue, name: str) -> None:
    if claim(catalogue, name):
        discard(catalogue, name)


@needs(Right.KEY)
def claim(catalogue: Catalogue, name: str) -> Draft | None:
    """Take up an abandoned draft, unless another terminal just did."""
    with catalogue.transaction():
        draft = next((draft for draft in abandoned(catalogue) if draft.name == name), None)
        if draft:
            keep(catalogue, draft)
        return draft


def _having(key: str, text: str) -> Any:
    return lambda document: document[key] == text


def _draft(document: Any) -> Draft:
    original, editing = document["original"], document["editing"]
    return Draft(
        document["name"],
        document["worksheet"],
        document["values"],
        Record.unpack(original) if original else None,
        document["tagged"],
        tuple(editing) if editing else None,
        document["proposed_inventory"],
        document["at"],
    )


def _alive(process: list[Any] | None) -> bool:
    return process is not None and process[1] is not None and birth(process[0]) == process[1]

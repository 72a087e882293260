"""The shelf check: what was scanned against what the catalogue expects."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.formats.decoding.text import read_text
from workstation.holdings.branches import branch_code
from workstation.holdings.copies import find_copies
from workstation.holdings.identity import Place
from workstation.holdings.whereabouts import Absence, absences, whereabouts
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.copies import Copy, codes, copies, inventory_key
from workstation.record.filing import shelf_key
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory
from workstation.store.stored import Stored

FAULTS = {
    "missing": N_("Not on the shelf"),
    "other-branch": N_("Belongs to another branch"),
    "misplaced": N_("Out of place"),
    "unexpected": N_("On the shelf, but its status says otherwise"),
    "unknown": N_("Not in the catalogue"),
}


@dataclass(frozen=True, slots=True)
class Item:
    number: int | None
    position: int
    title: str
    copy: Copy
    absence: Absence | None = None


@dataclass(frozen=True, slots=True)
class ShelfReport:
    scanned: int
    faults: dict[str, list[Item]]
    """By the keys of FAULTS."""
    lent: int = 0
    """Copies of the range that are on loan, on the pickup shelf or in transit, and so are not missing."""


def read_scans(path: Path) -> list[str]:
    """The first value of each line: readers that store their scans often add the time after it."""
    values = (re.split("[,;\\t]", line)[0].strip(' "') for line in read_text(path).split("\n"))
    if found := [value for value in values if value.strip()]:
        return found
    raise AsientoError(_("{path} has no codes. Every copy would be listed as missing.").format(path=path))


def scans(catalogue: Catalogue) -> list[str]:
    return directory.scans(catalogue)


@needs(Right.COPIES)
def keep_scans(catalogue: Catalogue, scanned: list[str]) -> None:
    directory.keep_scans(catalogue, scanned)


def identify(catalogue: Catalogue, code: str, branch: str = "") -> Item:
    """Of copies that share a barcode, one of this branch is the likeliest."""
    if found := find_copies(catalogue, code, scanned=True):
        known = min(found, key=lambda each: each.copy.branch.casefold() != branch.casefold())
        stored, away = records.get(catalogue, known.number), absences(catalogue, [known.number])
        return _item(stored, known.position, known.copy, away)
    return Item(None, 0, "", Copy(barcode=code))


def check_shelves(
    catalogue: Catalogue, scanned: Iterable[str], branch: str = "", first: str = "", last: str = ""
) -> ShelfReport:
    """Compare codes, in the order they were scanned, with a branch's copies between two call numbers."""
    branch = branch_code(catalogue, branch)

    def in_branch(item: Item) -> bool:
        return not branch or item.copy.branch.casefold() == branch.casefold()

    def in_range(item: Item) -> bool:
        key = shelf_key(item.copy.call_number)
        return key >= shelf_key(first) and (not last or key[: len(shelf_key(last))] <= shelf_key(last))

    distinct = {inventory_key(code): code.strip() for code in scanned if code.strip()}
    with catalogue.snapshot():
        seen = list(dict.fromkeys(identify(catalogue, code, branch) for code in distinct.values()))
        present = {(item.number, item.position) for item in seen}
        away = absences(catalogue)
        unseen = [
            item
            for stored in records.several(catalogue, register.records_with_copies(catalogue, branch))
            for item in _items(stored, away)
            if (item.number, item.position) not in present
            and whereabouts(item.copy).on_shelf
            and codes(item.copy)
            and in_branch(item)
            and in_range(item)
        ]
    missing = [item for item in unseen if not item.absence]
    known = [item for item in seen if item.number]
    ours = [item for item in known if in_branch(item)]
    shelved = [item for item in ours if item.copy.call_number]
    in_place = _longest_run([item for item in shelved if in_range(item)])
    faults = {
        "missing": sorted(missing, key=lambda item: shelf_key(item.copy.call_number)),
        "other-branch": [item for item in known if not in_branch(item)],
        "misplaced": [item for item in shelved if item not in in_place],
        "unexpected": [item for item in ours if not whereabouts(item.copy, item.absence).on_shelf],
        "unknown": [item for item in seen if not item.number],
    }
    return ShelfReport(len(seen), faults, len(unseen) - len(missing))


def _items(stored: Stored, away: Mapping[Place, Absence]) -> Iterator[Item]:
    return (_item(stored, position, copy, away) for position, copy in enumerate(copies(stored.record)))


def _item(stored: Stored, position: int, copy: Copy, away: Mapping[Place, Absence]) -> Item:
    marked = replace(copy, call_number=copy.call_number or summary.call_number(stored.record))
    return Item(
        stored.number, position, summary.title(stored.record), marked, away.get((stored.number, position))
    )


def _longest_run(items: Sequence[Item]) -> set[Item]:
    """The most items that already stand in order, so that one stray book does not accuse its neighbours."""
    ends: list[str] = []
    lengths = []
    for item in items:
        key = shelf_key(item.copy.call_number)
        length = bisect_right(ends, key)
        ends[length : length + 1] = [key]
        lengths.append(length)
    run: set[Item] = set()
    for item, length in zip(reversed(items), reversed(lengths), strict=True):
        if length == len(ends) - 1 - len(run):
            run.add(item)
    return run

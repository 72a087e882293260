"""What becomes of each imported record: accepted, held or skipped."""

from typing import NamedTuple

from workstation.formats.reading import Read
from workstation.intake.duplicates import Match, first_duplicates
from workstation.intake.inventory import already_taken, repeated_within
from workstation.language import M_, Message
from workstation.record.copies import copies, copy_of, copy_places, inventory_key
from workstation.record.marc import Record
from workstation.store import held, records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import copies as copy_index
from workstation.store.indexes import keys_of
from workstation.store.records import Entry

POLICIES = ("hold", "keep", "skip", "replace")


class Arrival(NamedTuple):
    read: Read
    entry: Entry
    titled: bool
    faulty: bool


class Objection(NamedTuple):
    reason: held.Reason
    message: Message
    match: int | None = None


class Admission:
    """The decisions on one batch, taken and committed under one write lock."""

    def __init__(self, catalogue: Catalogue, policy: str) -> None:
        self.accepted: list[Arrival] = []
        self.held: list[tuple[Arrival, Objection]] = []
        self.skipped = 0
        self._catalogue = catalogue
        self._policy = policy
        self._new: list[Entry] = []
        self._replacing: list[tuple[int, Arrival]] = []
        self._next_number = records.last_number(catalogue) + 1
        self._inventory: dict[str, int] = {}
        self._queued: dict[int, bool] = {}

    def decide(self, arrivals: list[Arrival]) -> None:
        fresh = self._not_seen_before(arrivals)
        if self._policy == "keep":
            for arrival in fresh:
                self._admit(arrival, None)
        else:
            keys = [arrival.entry.keys["matching"] for arrival in fresh]
            first_duplicates(self._catalogue, keys, lambda at, match: self._admit(fresh[at], match))

    def commit(self, change: int, source: str) -> None:
        records.add(self._catalogue, self._new, "imported", change)
        for number, arrival in self._replacing:
            merged = _with_copies_of(records.get(self._catalogue, number).record, arrival.read.record)
            # It keeps the digest it arrived with, so that the same file is recognised next time.
            entry = arrival.entry._replace(marc=merged.pack(), original=merged.original, keys=keys_of(merged))
            records.revise(self._catalogue, [(number, entry)], "replaced", change)
        if self._policy in ("keep", "replace"):
            held.settle_identical(self._catalogue, [a.entry.digest for a in self.accepted], change)
        held.add(
            self._catalogue,
            [
                held.Held(0, read.record, *objection, source, read.position, change, read.repairs)
                for (read, *_), objection in self.held
            ],
        )

    def _not_seen_before(self, arrivals: list[Arrival]) -> list[Arrival]:
        digests = [arrival.entry.digest for arrival in arrivals]
        seen = records.known(self._catalogue, digests)
        # Importing again with `keep` or `replace` is a way of ruling on the duplicates that were held.
        ruling = self._policy in ("keep", "replace")
        self._queued = held.known(self._catalogue, digests)
        seen.update(digest for digest, undecided in self._queued.items() if not (ruling and undecided))
        fresh = []
        for arrival in arrivals:
            if arrival.entry.digest in seen:
                self.skipped += 1
            else:
                seen.add(arrival.entry.digest)
                fresh.append(arrival)
        return fresh

    def _admit(self, arrival: Arrival, match: Match | None) -> int | None:
        """Decide on one record. Returns its number if it enters as a new one."""
        if not arrival.titled:
            return self._hold(arrival, Objection("title", M_("It has no title.")))
        if match and self._policy == "skip":
            self.skipped += 1
            return None
        if match and self._policy == "hold":
            message = M_("It seems to duplicate record {number}.", number=match.number)
            return self._hold(arrival, Objection("duplicate", message, match.number))
        number = match.number if match else self._next_number
        if arrival.entry.keys["copies"] and (objection := self._claim_inventory(arrival.read.record, number)):
            return self._hold(arrival, objection)
        self.accepted.append(arrival)
        if match:
            self._replacing.append((number, arrival))
            return None
        self._new.append(arrival.entry)
        self._next_number += 1
        return number

    def _hold(self, arrival: Arrival, objection: Objection) -> int | None:
        if arrival.entry.digest in self._queued:
            self.skipped += 1
        else:
            self.held.append((arrival, objection))
        return None

    def _claim_inventory(self, record: Record, number: int) -> Objection | None:
        claimed: dict[str, int] = {}
        for copy in copies(record):
            if not (key := inventory_key(copy.inventory)):
                continue
            holder = self._inventory.get(key) or copy_index.holder(self._catalogue, key)
            if key in claimed:
                return Objection("inventory", repeated_within(copy.inventory))
            if holder is not None and holder != number:
                return Objection("inventory", already_taken(copy.inventory, holder), holder)
            claimed[key] = number
        self._inventory.update(claimed)
        return None


def _with_copies_of(old: Record, new: Record) -> Record:
    """A replacement describes the work anew; the library still has the copies it had."""
    brought = copies(new)
    numbers = {inventory_key(copy.inventory) for copy in brought} - {""}
    kept = [
        field
        for field in (old.fields[place] for place in copy_places(old))
        if copy_of(field) not in brought and inventory_key(copy_of(field).inventory) not in numbers
    ]
    return new.adding(*kept) if kept else new

"""What becomes of each imported record: accepted, held or skipped."""

from collections.abc import Container
from typing import NamedTuple

from workstation.formats.outgoing import journals_as_exported, outgoing
from workstation.formats.reading import Read
from workstation.holdings import writing
from workstation.holdings.rules import Claims
from workstation.intake.appraisal import Traits, traits_of
from workstation.intake.duplicates import Match, first_duplicates
from workstation.intake.fitness import NO_TITLE, fit_entry
from workstation.intake.replacing import Replaced, replacement
from workstation.language import M_, Message
from workstation.record.control import given_number, unidentified
from workstation.record.marc import Record
from workstation.store import held, records
from workstation.store.catalogue import Catalogue
from workstation.store.records import Entry

POLICIES = ("hold", "keep", "skip", "replace")


class Arrival(NamedTuple):
    read: Read
    entry: Entry
    titled: bool
    traits: Traits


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
        self.replaced: list[Replaced] = []
        self._catalogue = catalogue
        self._policy = policy
        self._new: dict[int, Entry] = {}
        self._replacing: list[tuple[int, Entry]] = []
        self._next_number = records.last_number(catalogue) + 1
        self._claims = Claims(catalogue)
        self._queued: dict[int, bool] = {}

    def decide(self, arrivals: list[Arrival], read_before: Container[int] = ()) -> None:
        """`read_before` has the records that an earlier version made of this file, in other words."""
        fresh = self._not_seen_before(arrivals)
        self._claims.look_up(copy for arrival in fresh for copy in arrival.entry.copies)
        if self._policy == "keep":
            for arrival in fresh:
                self._admit(arrival, None)
        else:
            keys = [arrival.entry.keys["matching"] for arrival in fresh]
            suspects = read_before if self._policy == "hold" else ()
            first_duplicates(self._catalogue, keys, lambda at, match: self._admit(fresh[at], match), suspects)

    def commit(self, change: int, source: str) -> None:
        writing.add(self._catalogue, list(self._new.values()), "imported", change)
        for revision in self._replacing:
            writing.revise(self._catalogue, [revision], "replaced", change)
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
        seen |= self._our_own(arrivals)
        if journals := [arrival for arrival in arrivals if arrival.read.record.first("853")]:
            ours = journals_as_exported(self._catalogue)
            seen.update(arrival.entry.digest for arrival in journals if arrival.read.record.fields in ours)
        fresh = []
        for arrival in arrivals:
            if arrival.entry.digest in seen:
                self.skipped += 1
            else:
                seen.add(arrival.entry.digest)
                fresh.append(arrival)
        return fresh

    def _our_own(self, arrivals: list[Arrival]) -> set[int]:
        """The digests of those that differ from a stored record only by what its export gave it."""
        stored_as = {
            arrival.entry.digest: records.digest_of(self._as_stored(arrival.read.record).pack())
            for arrival in arrivals
            if 0 < (given_number(arrival.read.record) or 0) < self._next_number
        }
        known = records.known(self._catalogue, list(stored_as.values())) if stored_as else set()
        return {digest for digest, stored in stored_as.items() if stored in known}

    def _as_stored(self, exported: Record) -> Record:
        # The link to a host that has been merged into another left with that one's number.
        part = exported.first("773") and records.find(self._catalogue, given_number(exported) or 0)
        if part and outgoing(self._catalogue, part, exported.value("003")).record.fields == exported.fields:
            return part.record
        return unidentified(exported)

    def _admit(self, arrival: Arrival, match: Match | None) -> int | None:
        """Decide on one record. Returns its number if it enters as a new one."""
        if not arrival.titled:
            return self._hold(arrival, Objection("title", NO_TITLE))
        if match and self._policy == "skip":
            self.skipped += 1
            return None
        if match and self._policy == "hold":
            message = M_("It seems to duplicate record {number}.", number=match.number)
            return self._hold(arrival, Objection("duplicate", message, match.number))
        number = match.number if match else self._next_number
        entry, replaced = self._replacement(arrival, number) if match else (arrival.entry, None)
        if entry.copies and (faults := self._claims.faults(entry.copies, number)):
            return self._hold(arrival, Objection(*faults[0][1:]))
        self._claims.take(entry.copies, number)
        if replaced:
            # The report tells how full the result is, and that keeps what the library had.
            arrival = arrival._replace(traits=traits_of(entry.record, arrival.traits.faults))
        self.accepted.append(arrival)
        if replaced:
            self.replaced.append(replaced)
            self._replacing.append((number, entry))
            return None
        self._new[number] = entry
        self._next_number += 1
        return number

    def _replacement(self, arrival: Arrival, number: int) -> tuple[Entry, Replaced]:
        pending = (self._new | dict(self._replacing)).get(number)
        old = pending or records.get(self._catalogue, number)
        merged, replaced = replacement(number, old.record, arrival.read.record)
        # It keeps the digest it arrived with, so that the same file is recognised next time.
        entry = fit_entry(merged, number, old.worksheet, arrival.read.repairs)
        return entry._replace(digest=arrival.entry.digest), replaced

    def _hold(self, arrival: Arrival, objection: Objection) -> int | None:
        if arrival.entry.digest in self._queued:
            self.skipped += 1
        else:
            self.held.append((arrival, objection))
        return None

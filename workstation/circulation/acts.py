"""One action at the desk: its transaction, what may be overruled in it, and how it is taken back."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, NamedTuple

from workstation.access.door import NotAllowedError, may, needs, own_branch, require, require_branch
from workstation.access.rights import Right
from workstation.circulation.calendar import Calendar, moment
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.holdings.copies import Registered, change_copy
from workstation.language import M_, Message, _
from workstation.store import register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans, reservations, turns
from workstation.store.circulation.ledger import FINES, LOG, Line, Logged
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import Reservation
from workstation.store.circulation.rows import Table
from workstation.store.database import now
from workstation.store.documents import lending_rules


@dataclass(frozen=True, slots=True)
class Occasion:
    """When and where something happens at a desk."""

    date: str = ""
    """ISO, perhaps with a time. Empty for now."""
    branch: str = ""
    """Empty for the operator's own. Where that is empty too, nothing is sent in transit."""
    overrule: bool = False
    scanned: bool = False
    """A scanned code is a barcode before it is an inventory number."""


NOW = Occasion()


class RefusedError(AsientoError):
    """The rules say no. Nothing was changed."""

    def __init__(self, reason: Message | str, *, can_be_overruled: bool = False) -> None:
        super().__init__(str(reason))
        self.reason, self.can_be_overruled = reason, can_be_overruled


class _Change(NamedTuple):
    table: Table[Any]
    before: Any
    after: Any


@dataclass(slots=True)
class Trail:
    """What an action did, for `undo`."""

    changes: list[_Change] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    statuses: list[tuple[Registered, Registered]] = field(default_factory=list)
    copies: dict[tuple[int | None, str], object] = field(default_factory=dict)
    """How each copy stood at the end."""
    overruled: list[Message] = field(default_factory=list)


class Act:
    def __init__(self, catalogue: Catalogue, occasion: Occasion) -> None:
        self.catalogue, self.occasion, self.trail = catalogue, occasion, Trail()
        self.rules = lending_rules.load(catalogue)
        self.moment: datetime = moment(occasion.date)
        self.day = self.moment.date().isoformat()
        self.branch = branch_code(catalogue, occasion.branch) or own_branch(catalogue)
        require_branch(catalogue, self.branch)
        self._queues: dict[int, list[Reservation]] = {}

    def queue(self, number: int) -> list[Reservation]:
        """A title's reservations as this action has changed them. Reading them again would cost a trip."""
        if number not in self._queues:
            self._queues[number] = reservations.queues(self.catalogue, [number])
        return [one for one in self._queues[number] if not one.ended]

    def calendar(self, branch: str) -> Calendar:
        return Calendar(self.rules, branch)

    def object(self, reason: Message, reader: int | None, code: str) -> None:
        """Refuse; or, if the rules are being overruled, record that and go on."""
        if not self.occasion.overrule:
            raise RefusedError(reason, can_be_overruled=may(self.catalogue, Right.OVERRULE))
        try:
            require(self.catalogue, Right.OVERRULE)
        except NotAllowedError as error:
            raise RefusedError(f"{reason} {error}") from error
        self.trail.overruled.append(reason)
        self.log("overruled", reader, reason, code)

    def log(
        self,
        kind: str,
        reader: int | None,
        words: Message,
        code: str = "",
        note: str = "",
        fine: int | None = None,
    ) -> None:
        who = self.day, self.catalogue.operator, now()
        LOG.append(self.catalogue, Logged(0, kind, reader, code, json.dumps(words), note.strip(), fine, *who))

    def post(
        self, reader: int, kind: str, amount: int, words: Message, code: str = "", note: str = ""
    ) -> None:
        if amount:
            line = FINES.add(
                self.catalogue, Line(0, reader, kind, amount, self.day, self.catalogue.operator, now())
            )
            self.trail.lines.append(line)
            self.log(kind, reader, words, code, note, line.id)

    def add[T](self, table: Table[T], row: T) -> T:
        self.trail.changes.append(_Change(table, None, row := table.add(self.catalogue, row)))
        return row

    def change[T](self, table: Table[T], row: T, **values: Any) -> T:
        after = table.change(self.catalogue, replace(row, **values))  # type: ignore[type-var]
        self.trail.changes.append(_Change(table, row, after))
        if isinstance(after, Reservation) and (queue := self._queues.get(after.number)):
            queue[:] = [after if one.id == after.id else one for one in queue]
        return after

    def remove[T](self, table: Table[T], row: T) -> None:
        table.remove(self.catalogue, row)
        self.trail.changes.append(_Change(table, row, None))

    def set_status(self, known: Registered, status: str) -> Registered:
        """Unlike a loan, this is said in the record."""
        after = change_copy(self.catalogue, known, replace(known.copy, status=status))
        self.trail.statuses.append((known, after))
        # A copy that is lost is no longer set aside.
        self._queues.clear()
        return after

    def take_write_lock(self) -> None:
        """An action that has only locked rows is begun again."""
        with self.catalogue.transaction():
            pass

    def handles(self, copy: int | None, code: str = "") -> None:
        """Later work on this copy stands in the way of undoing."""
        self.trail.copies[copy, code] = None


def _standing(catalogue: Catalogue, copy: int | None, code: str) -> object:
    return (
        # First, since it locks the copy.
        [(one.number, one.gone, one.copy.status) for one in register.with_ids(catalogue, [copy or 0])],
        loans.latest(catalogue, copy, code),
        reservations.holding(catalogue, copy),
        loans.TRANSITS.get(catalogue, copy),
    )


@contextmanager
def acting(catalogue: Catalogue, occasion: Occasion) -> Iterator[Act]:
    with catalogue.transaction(), attending(catalogue, occasion) as act:
        yield act


@contextmanager
def attending(catalogue: Catalogue, occasion: Occasion) -> Iterator[Act]:
    """Every action at the desk passes here, inside its transaction."""
    yield (act := Act(catalogue, occasion))
    # Somebody may be cataloguing a number that has no copy. A new loan on it is safe from another desk, by a
    # unique index; nothing guards a change to an old one.
    only_adds = not any(change.before for change in act.trail.changes)
    for copy, code in act.trail.copies:
        if copy is None and not (only_adds and turns.stays_uncatalogued(catalogue, code)):
            act.take_write_lock()
    act.trail.copies = {copy: _standing(catalogue, *copy) for copy in act.trail.copies}


@needs(Right.LEND, Right.READERS)
def undo(catalogue: Catalogue, trail: Trail) -> None:
    """Put everything back, unless later work rests on it. Money is reversed by further lines."""
    overtaken = RefusedError(_("It can no longer be undone: the copy or the reader has changed since."))
    with acting(catalogue, NOW) as act:
        if any(copy is None for copy, _code in trail.copies):
            turns.hold_numbers(catalogue)
        if any(_standing(catalogue, *copy) != stood for copy, stood in trail.copies.items()):
            raise overtaken
        for line in trail.lines:
            # A restore may have taken the line away, or its reader may have been erased.
            if (
                FINES.get(catalogue, line.id) != line
                or not (READERS.get(catalogue, line.reader) or Reader()).card
            ):
                raise overtaken
        for table, before, after in reversed(trail.changes):
            if table.get(catalogue, (after or before).id) != after or _cannot_return(
                catalogue, before, after
            ):
                raise overtaken
            if before is None:
                table.remove(catalogue, after)
            else:
                (table.change if after else table.add)(catalogue, before)
        for before, after in trail.statuses:
            act.set_status(after, before.copy.status)
        for line in trail.lines:
            act.post(line.reader, line.kind, -line.amount, M_("Undone."))


def _cannot_return(catalogue: Catalogue, before: Any, after: Any) -> bool:
    """Whether a reservation would come back for what is gone, or to a queue that its reader is in again."""
    if not isinstance(before, Reservation) or not after.ended:
        return False
    if not turns.hold_titles(catalogue, [before.number]):
        return True
    present = {known.id for known in register.of_records(catalogue, [before.number]) if not known.gone}
    if before.wanted and before.wanted not in present:
        return True
    return any(one.reader == before.reader for one in reservations.queues(catalogue, [before.number]))

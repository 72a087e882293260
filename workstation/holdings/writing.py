"""The one road by which a version of a record is stored, so that the register follows its copies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from workstation.errors import AsientoError
from workstation.holdings import lent, permission
from workstation.holdings.identity import Place, paired
from workstation.holdings.rules import Claims
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import ON_ORDER, Copy, codes
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.records import Entry
from workstation.store.register import Registered
from workstation.store.serials import subscriptions

Revision = tuple[int, Entry | None]
"""A record's number and its next version; None deletes it."""


class UnfitError(AsientoError):
    """A version that the catalogue cannot hold. Nothing written in the same transaction stands."""

    def __init__(self, number: int | None, reason: object) -> None:
        super().__init__(str(reason))
        self.number = number


def add(catalogue: Catalogue, entries: Sequence[Entry], action: str, change: int | None = None) -> list[int]:
    """Store new records and return their numbers."""
    with catalogue.transaction():
        numbers = records.add(catalogue, entries, action, change)
        with_copies = [
            (number, entry) for number, entry in zip(numbers, entries, strict=True) if entry.copies
        ]
        refuse_faults(catalogue, with_copies, action)
        follow(catalogue, with_copies, action=action)
        lent.follow(catalogue, ())
    return numbers


def revise(
    catalogue: Catalogue,
    revisions: Sequence[Revision],
    action: str,
    change: int | None = None,
    pinned: Mapping[Place, int] | None = None,
) -> None:
    """Give records their next versions. A copy may pass from one of them to another."""
    with catalogue.transaction():
        refuse_faults(catalogue, revisions, action)
        _refuse_reserved(catalogue, revisions, action)
        follow(catalogue, revisions, pinned, action)
        records.revise(catalogue, revisions, action, change)
        lent.follow(catalogue, [number for number, _entry in revisions])


def refuse_losses(catalogue: Catalogue, revisions: Sequence[Revision], action: str) -> None:
    """Say beforehand whether `revise` would refuse these versions for a loan or a reservation."""
    _refuse_reserved(catalogue, revisions, action)
    lines, pairs, leaving = _paired(catalogue, revisions, {})
    _refuse(lent.why_it_stays(catalogue, [*leaving, *_left_unnumbered(lines, pairs)]))
    _refuse(permission.objection(catalogue, lines, pairs, leaving, action))


def _left_unnumbered(lines: Mapping[Place, Copy], pairs: Mapping[Place, Registered]) -> list[Registered]:
    """Those that lose their last code. One that is out could then not be scanned back."""
    return [known for place, known in pairs.items() if codes(known.copy) and not codes(lines[place])]


def _refuse_reserved(catalogue: Catalogue, revisions: Sequence[Revision], action: str) -> None:
    if action != "merged":
        _refuse(lent.why_not_deleted(catalogue, [number for number, entry in revisions if not entry]))
    # A check-in makes no version, so nothing else tells an undo that the record has been worked on.
    if action == "undone" and (taken := subscriptions.among(catalogue, [n for n, e in revisions if not e])):
        raise UnfitError(taken[0], _("It has a subscription. Delete the record first, if it is not wanted."))


def _refuse(objection: tuple[int, str] | None) -> None:
    if objection:
        raise UnfitError(*objection)


def refuse_faults(catalogue: Catalogue, revisions: Sequence[Revision], action: str) -> None:
    claims = Claims(catalogue, {number for number, _entry in revisions})
    claims.look_up(copy for _number, entry in revisions if entry for copy in entry.copies)
    for number, entry in revisions:
        if entry and entry.copies:
            for fault in claims.faults(entry.copies, number):
                # An old version cannot be mended before it is back, so it may bring faults of its own.
                if fault.holder or action not in ("restored", "undone"):
                    raise UnfitError(number, fault.message)
            claims.take(entry.copies, number)


def _paired(
    catalogue: Catalogue, revisions: Sequence[Revision], pinned: Mapping[Place, int]
) -> tuple[dict[Place, Copy], dict[Place, Registered], list[Registered]]:
    """The copies that these versions list, those of them that are known, and those that leave."""
    lines = {
        (number, at): copy for number, entry in revisions if entry for at, copy in enumerate(entry.copies)
    }
    known = register.of_records(catalogue, [number for number, _entry in revisions])
    pairs = paired(lines, known, pinned)
    staying = {registered.id for registered in pairs.values()}
    return lines, pairs, [each for each in known if not each.gone and each.id not in staying]


def follow(
    catalogue: Catalogue,
    revisions: Sequence[Revision],
    pinned: Mapping[Place, int] | None = None,
    action: str = "",
) -> None:
    """Bring the register into agreement with these versions."""
    entries = {number: entry for number, entry in revisions if entry and entry.copies}
    lines, pairs, leaving = _paired(catalogue, revisions, pinned or {})
    staying = {registered.id for registered in pairs.values()}
    _refuse(lent.why_it_stays(catalogue, _left_unnumbered(lines, pairs)))
    _refuse(permission.objection(catalogue, lines, pairs, leaving, action))
    _let_go(catalogue, leaving)
    pairs |= _entered_again(catalogue, {p: c for p, c in lines.items() if p not in pairs}, entries, staying)
    changed = []
    for place, copy in lines.items():
        before = pairs.get(place)
        after = replace(before or Registered(), number=place[0], position=place[1], copy=copy, gone=False)
        if copy.status != ON_ORDER and not after.received:
            after = replace(after, received=copy.acquired or date.today().isoformat())
        if after != before:
            changed.append(after)
    register.put(catalogue, changed)


def _let_go(catalogue: Catalogue, leaving: Sequence[Registered]) -> None:
    """Every copy that leaves the catalogue passes here."""
    _refuse(lent.why_it_stays(catalogue, leaving))
    register.put(catalogue, [replace(registered, gone=True) for registered in leaving])


def _entered_again(
    catalogue: Catalogue, new: Mapping[Place, Copy], entries: Mapping[int, Entry], staying: set[int]
) -> dict[Place, Registered]:
    """Copies whose record was deleted, and is now keyed or imported again under another number."""
    wanted = {codes(copy): place for place, copy in new.items() if codes(copy)}
    pairs, titles = {}, dict[int, str]()
    for known in register.with_codes(catalogue, {code for both in wanted for code in both}):
        if known.gone and known.id not in staying and (place := wanted.get(codes(known.copy))):
            if known.number not in titles:
                last = [
                    version for version in records.history(catalogue, known.number) if not version.deleted
                ]
                titles[known.number] = summary.title(last[-1].record)
            if titles[known.number] == summary.title(entries[place[0]].record):
                pairs[place] = known
    return pairs

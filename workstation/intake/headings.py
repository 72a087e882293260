"""Work on headings that reaches the records. Each is one change that can be undone."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.authority import corrector, editing, moves
from workstation.authority.consistency import Fault
from workstation.authority.corrector import Judged
from workstation.authority.display import several
from workstation.authority.moves import Move
from workstation.authority.references import linked
from workstation.authority.spellings import OtherSpellings
from workstation.errors import AsientoError
from workstation.intake.previewing import Preview, preview, rewrites
from workstation.intake.rewriting import Done, change_headings, change_records
from workstation.intake.turns import Steps
from workstation.language import M_, Message, _
from workstation.progress import Progress, unwatched
from workstation.record.authority import LINKS, Authority, split_terms, thesaurus_name
from workstation.record.heading_keys import key_of
from workstation.record.marc import Record
from workstation.store import changes
from workstation.store.authority import authorities, authority_forms, heading_uses
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

__all__ = ["Done"]


def _moving(catalogue: Catalogue, planned: Sequence[Move]) -> tuple[list[int], Callable[[Record], Record]]:
    numbers = {number for move in planned for number in moves.candidates(catalogue, move)}
    return sorted(numbers), moves.mover(planned)


def preview_moves(
    catalogue: Catalogue,
    old: Sequence[Authority],
    new: Authority | None,
    *,
    spellings: Collection[str] = (),
    everywhere: bool = False,
    progress: Progress = unwatched,
) -> Preview:
    """What renaming, merging or removing these headings would do to the records.

    `spellings` are those, of the ones that a preview sets apart, that change too.
    """
    others = OtherSpellings(spellings)
    numbers, move = _moving(catalogue, moves.planned_moves(catalogue, old, new, everywhere, others))
    found = preview(catalogue, rewrites(catalogue, numbers, others.counting(move), progress))
    return replace(found, spellings=others.met())


def used_elsewhere(catalogue: Catalogue, headings: Iterable[Authority]) -> str:
    """Words for the thesauri under which records have the same heading and a move would leave it."""
    others = set()
    for heading in headings:
        reached = moves.move_of(catalogue, heading, None).kinds
        for use in heading_uses.uses(catalogue, heading.heading.key):
            if use.kind == heading.kind and (use.kind, use.thesaurus) not in reached:
                others.add(thesaurus_name(use.thesaurus))
    line = _("Records also have these words under another thesaurus: {names}.")
    return line.format(names=", ".join(sorted(others))) if others else ""


def _carry(
    catalogue: Catalogue, planned: Sequence[Move], words: Message, steps: Steps, progress: Progress
) -> Done:
    """`steps` change the authority file, once it is known what becomes of the records."""

    def moved(planning: Progress) -> Iterator[tuple[Stored, Record]]:
        numbers, move = _moving(catalogue, planned)
        yield from rewrites(catalogue, numbers, move, planning)
        # Working that out may have taken minutes, in which others went on keying the old heading.
        yield from rewrites(catalogue, sorted(set(_moving(catalogue, planned)[0]) - set(numbers)), move)

    begin = partial(changes.begin, catalogue, "heading", words)
    return change_records(catalogue, moved, begin, progress, headings=steps)


def _current(catalogue: Catalogue, opened: Authority) -> Authority:
    if opened.id and authorities.get(catalogue, opened.id) != opened:
        raise AsientoError(
            _("Somebody changed “{heading}” after you opened it. Nothing was overwritten.").format(
                heading=opened.text
            )
        )
    return opened


@needs(Right.AUTHORITIES)
def save_heading(
    catalogue: Catalogue,
    new: Authority,
    opened: Authority | None = None,
    *,
    unlinked: Iterable[tuple[str, str]] = (),
    distinct: bool = False,
    everywhere: bool = False,
    spellings: Collection[str] = (),
    progress: Progress = unwatched,
) -> Done:
    """Add or change an authority record. If the heading itself changed, every record that uses it follows."""
    if opened and opened.heading.field != new.heading.field:
        words = M_("Renamed: {old} → {new}", old=opened.text, new=new.text)
        planned = moves.planned_moves(catalogue, [opened], new, everywhere, OtherSpellings(spellings))
    elif new.id:
        words, planned = M_("Heading changed: {heading}", heading=new.text), []
    else:
        words, planned = M_("Heading added: {heading}", heading=new.text), []

    def steps(change: int) -> Iterator[None]:
        nonlocal new
        new = _write(catalogue, new, opened, unlinked, distinct, change)
        for move in planned:
            yield from editing.follow(catalogue, move, new.thesaurus, change, but=new.id)

    return replace(_carry(catalogue, planned, words, steps, progress), authority=new)


@needs(Right.AUTHORITIES)
def add_heading(catalogue: Catalogue, new: Authority, *, distinct: bool = False) -> Done:
    """If the heading is on file already, its record gains the forms and notes that it lacks."""
    with catalogue.transaction():
        twin = authority_forms.twin(catalogue, new)
        old = authorities.get(catalogue, twin.authority) if twin else None
        if old and (fuller := editing.absorbing(old, new)) != old:
            return save_heading(catalogue, fuller, old)
        return save_heading(catalogue, new, distinct=distinct)


def _write(
    catalogue: Catalogue,
    new: Authority,
    opened: Authority | None,
    unlinked: Iterable[tuple[str, str]],
    distinct: bool,
    change: int,
) -> Authority:
    if opened:
        _current(catalogue, opened)
        for relation, text in unlinked:
            editing.unlink(catalogue, opened, relation, key_of(split_terms(text)), change)
        if opened.text != new.text:
            # Promoting a see-from to heading swaps the two.
            new = new.without(form for form in new.forms("see") if form.text == new.text)
            new = editing.with_rejected_form(new, opened.heading)
    return editing.write(catalogue, new, change, distinct=distinct)


class _Rehearsed(Exception):
    pass


@needs(Right.AUTHORITIES)
def rehearse_heading(
    catalogue: Catalogue,
    new: Authority,
    opened: Authority,
    unlinked: Iterable[tuple[str, str]] = (),
    distinct: bool = False,
) -> None:
    """Raise what `save_heading` would, and change nothing: a refusal should come before the preview."""
    with suppress(_Rehearsed), catalogue.transaction():
        _write(catalogue, new, opened, unlinked, distinct, change=0)
        raise _Rehearsed


@needs(Right.AUTHORITIES)
def merge_headings(
    catalogue: Catalogue,
    losers: Sequence[Authority],
    survivor: Authority,
    *,
    spellings: Collection[str] = (),
    everywhere: bool = False,
    progress: Progress = unwatched,
) -> Done:
    """The losers become see-froms of the survivor, which is established and takes their references."""
    planned = moves.planned_moves(
        catalogue, losers, _identified(survivor), everywhere, OtherSpellings(spellings)
    )

    words = M_("Merged: {old} → {new}", old=several(losers), new=survivor.text)

    def steps(change: int) -> Iterator[None]:
        nonlocal survivor
        for loser in losers:
            _refuse_merge(_current(catalogue, loser), survivor)
        survivor = editing.write(catalogue, _current(catalogue, survivor).with_status("established"), change)
        for loser, move in zip(losers, planned, strict=True):
            gone = (loser.id and authorities.find(catalogue, loser.id)) or loser
            if gone is not loser:
                authorities.delete(catalogue, loser.id, change)
            yield from editing.follow(catalogue, move, loser.thesaurus, change, but=survivor.id)
            merged = editing.absorbing(authorities.get(catalogue, survivor.id), gone)
            survivor = editing.write(catalogue, editing.with_rejected_form(merged, loser.heading), change)
            yield

    return replace(_carry(catalogue, planned, words, steps, progress), authority=survivor)


def _identified(survivor: Authority) -> Authority:
    """A provisional heading has no id yet, and must not be taken for a provisional loser."""
    return survivor if survivor.id else replace(survivor, id=-1)


def _refuse_merge(loser: Authority, survivor: Authority) -> None:
    if (loser.id, loser.heading, loser.thesaurus) == (survivor.id, survivor.heading, survivor.thesaurus):
        raise AsientoError(_("A heading cannot be merged with itself."))
    if (loser.kind == "subdivision") != (survivor.kind == "subdivision") and survivor.kind != "place":
        raise AsientoError(_("A subdivision can be merged only with a subdivision or a place."))


@needs(Right.AUTHORITIES)
def establish(
    catalogue: Catalogue, headings: Sequence[Authority], progress: Progress = unwatched
) -> tuple[Done, list[str]]:
    """Returns also why some could not be established. No record changes."""
    refused = []

    def steps(change: int) -> Iterator[None]:
        for heading in _reporting(catalogue, headings, progress):
            try:
                editing.write(catalogue, heading.with_status("established"), change, distinct=True)
            except editing.InconsistentError as error:
                refused.append(str(error))
            yield
        if len(refused) == len(headings):
            raise AsientoError(refused[0] if refused else _("No heading is waiting."))

    return change_headings(catalogue, M_("Established: {heading}", heading=several(headings)), steps), refused


def _reporting(
    catalogue: Catalogue, headings: Sequence[Authority], progress: Progress
) -> Iterator[Authority]:
    """Each as it is now: work on one may have changed the links of the next."""
    for done, heading in enumerate(headings):
        progress(done, len(headings))
        yield authorities.get(catalogue, heading.id) if heading.id else heading


@needs(Right.AUTHORITIES)
def reject(
    catalogue: Catalogue,
    headings: Sequence[Authority],
    *,
    remove: bool = False,
    spellings: Collection[str] = (),
    progress: Progress = unwatched,
) -> Done:
    """Keep headings on file as not to be used. `remove` also takes them out of the records."""
    planned = moves.planned_moves(
        catalogue, headings if remove else (), None, False, OtherSpellings(spellings)
    )

    def steps(change: int) -> Iterator[None]:
        for heading in _reporting(catalogue, headings, progress):
            _unlink(catalogue, heading, change)
            bare = heading.without(heading.forms(*LINKS))
            editing.write(catalogue, bare.with_status("rejected"), change, distinct=True)
            yield

    return _carry(catalogue, planned, M_("Rejected: {heading}", heading=several(headings)), steps, progress)


def _unlink(catalogue: Catalogue, heading: Authority, change: int) -> None:
    for relation in LINKS:
        for text in linked(catalogue, heading, relation):
            editing.unlink(catalogue, heading, relation, key_of(split_terms(text)), change)


@needs(Right.AUTHORITIES)
def delete_heading(catalogue: Catalogue, opened: Authority) -> Done:
    """Take a record out of the file, with the links to it. If records use it, it returns to the queue."""
    with catalogue.transaction():
        require(catalogue, Right.DELETE)
        change = changes.begin(catalogue, "heading", M_("Heading deleted: {heading}", heading=opened.text))
        _unlink(catalogue, _current(catalogue, opened), change)
        authorities.delete(catalogue, opened.id, change)
    return Done(change, 0)


@needs(Right.AUTHORITIES)
def answer_links(catalogue: Catalogue, faults: Iterable[Fault]) -> Done | None:
    """Add the missing half of each link that is not reciprocal, if there is any."""
    lame = [
        (fault.authority, fault.form) for fault in faults if fault.code == "not-reciprocal" and fault.form
    ]
    if not lame:
        return None

    def steps(change: int) -> Iterator[None]:
        for number, link in lame:
            editing.answer(catalogue, authorities.get(catalogue, number), link, change)
            yield

    return change_headings(catalogue, M_("See-also links made reciprocal"), steps)


def _corrected(
    catalogue: Catalogue, corrections: Sequence[Judged], progress: Progress
) -> Iterator[tuple[Stored, Record]]:
    numbers = heading_uses.users(catalogue, {entry.heading.key for entry in corrections})
    return rewrites(catalogue, numbers, corrector.mender(catalogue, corrections), progress)


def preview_corrections(
    catalogue: Catalogue, corrections: Sequence[Judged], progress: Progress = unwatched
) -> Preview:
    return preview(catalogue, _corrected(catalogue, corrections, progress))


@needs(Right.AUTHORITIES)
def apply_corrections(
    catalogue: Catalogue, corrections: Sequence[Judged], progress: Progress = unwatched
) -> Done:
    words = M_("Headings corrected: {count}", count=len(corrections))
    begin = partial(changes.begin, catalogue, "heading", words)
    return change_records(catalogue, partial(_corrected, catalogue, corrections), begin, progress)

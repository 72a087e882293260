"""The heading corrector: which headings of the catalogue are misspelt, and what they should be."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from workstation.authority import fields
from workstation.authority.queue import Provisional, suggestions, variants
from workstation.authority.vocabulary import Term, Verdict, Vocabulary
from workstation.errors import AsientoError
from workstation.language import _, format_count
from workstation.progress import Progress, unwatched
from workstation.record.authority import KINDS, NAME_KINDS, Form, same_text, split_terms, thesaurus_name
from workstation.record.heading_keys import as_spelt
from workstation.record.headings import OWN_THESAURUS, SEPARATOR, SUBDIVISION_CODES, Heading
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.authority import authorities, authority_forms, heading_uses
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
from workstation.store.sweeps import Sweep, cached

File = tuple[str, str]
"""A kind and a thesaurus."""
Uses = dict[tuple[str, str, tuple[str, ...]], int]
"""How many records have each heading."""

_FIRST_LOOK = 1000
# Fewer headings than this may resemble another list by chance: Agriculture, Agricultura.
_TOO_MANY_FOR_CHANCE = 20


class Judged(NamedTuple):
    heading: Heading
    verdict: Verdict
    uses: int

    def __str__(self) -> str:
        heading, verdict = self.heading, self.verdict
        outcome = f" → {verdict.text}" if verdict.state == "corrected" else ""
        return heading.text + outcome + (f" [{heading.thesaurus}]" if heading.thesaurus else "")


@dataclass(slots=True)
class Report:
    validated: int = 0
    corrected: list[Judged] = field(default_factory=list)
    doubtful: list[Judged] = field(default_factory=list)
    unchecked: Counter[File] = field(default_factory=Counter)
    """Headings for whose kind and thesaurus nothing is established."""
    borrowed: list[File] = field(default_factory=list)
    """Those with nothing established that were compared with the library's list, being mostly in it."""
    variants: list[list[Provisional]] = field(default_factory=list)

    def __str__(self) -> str:
        return _("Validated: {validated}. Corrected: {corrected}. Doubtful: {doubtful}.").format(
            validated=format_count(self.validated),
            corrected=format_count(len(self.corrected)),
            doubtful=format_count(len(self.doubtful)),
        )

    def spare(self, texts: Iterable[str]) -> None:
        """Turn the corrections of these headings, and of those they begin, into doubts."""
        for text in texts:
            terms = tuple(map(as_spelt, split_terms(text)))
            named = [
                e for e in self.corrected if tuple(map(as_spelt, e.heading.terms[: len(terms)])) == terms
            ]
            if not (named and terms):
                raise AsientoError(_("“{heading}” is not among the corrections.").format(heading=text))
            self.corrected = [entry for entry in self.corrected if entry not in named]
            self.doubtful += [
                e._replace(verdict=Verdict("doubtful", candidates=(e.verdict.text,))) for e in named
            ]

    def notes(self) -> list[str]:
        """What was assumed, and what was not looked at."""

        def named(files: Iterable[File]) -> str:
            by_kind: dict[str, list[str]] = {}
            for kind, thesaurus in files:
                by_kind.setdefault(_(KINDS[kind]), []).append(thesaurus_name(thesaurus))
            return "; ".join(f"{kind} ({', '.join(names)})" for kind, names in by_kind.items())

        borrowed = _("Compared with the library's list, which holds most of them: {files}.")
        unchecked = _("Not checked, for want of established headings of their kind and thesaurus: {files}.")
        said = ((borrowed, self.borrowed), (unchecked, list(+self.unchecked)))
        return [line.format(files=named(files)) for line, files in said if files]


def examine(
    catalogue: Catalogue, progress: Progress = unwatched, meanwhile: Callable[[Report], object] | None = None
) -> Report:
    """Judge every distinct heading. The records are read, since the index keeps only one spelling of each.

    `meanwhile` is given reports on a growing part of the catalogue.
    """
    with catalogue.snapshot():
        judge = _Judge(catalogue, progress)
        if meanwhile and (last := records.last_number(catalogue)) > _FIRST_LOOK:
            newest: Uses = {}
            _count(newest, records.several(catalogue, range(last, last - _FIRST_LOOK, -1)))
            meanwhile(judge.report(newest, whole=False))
        sweep = Sweep(catalogue, "headings")
        _count(sweep.found, sweep.as_they_were(sweep.changed - sweep.pending), -1)
        sweep.pending |= sweep.changed
        judge.recall()
        read, next_look = 0, 8 * _FIRST_LOOK
        for batch in sweep.batches(progress):
            _count(sweep.found, records.several(catalogue, batch))
            read += len(batch)
            if meanwhile and next_look <= read < len(sweep.pending) // 2:
                meanwhile(judge.report(sweep.found, whole=False))
                next_look *= 4
    return judge.report(sweep.found, whole=True)


class _Judge:
    """The authority file as it stands, and the verdicts that it has already given."""

    def __init__(self, catalogue: Catalogue, progress: Progress) -> None:
        self._progress, self._cached = progress, cached(catalogue, "verdicts")
        self._files: dict[File, list[Filed]] = {}
        for form in authority_forms.every(catalogue, (*authority_forms.ACCESS, "subdivision")):
            if form.status == "established":
                kind = "subdivision" if form.relation == "subdivision" else form.kind
                self._files.setdefault((kind, form.thesaurus), []).append(form)
        self._proposed = authority_forms.provisional(catalogue)
        self._vocabularies: dict[bytes, Vocabulary] = {}
        self._earlier: dict[bytes, dict[tuple[str, ...], tuple[Any, ...]]] = {}
        """By a digest of the forms that they were compared with, and then by terms."""

    def recall(self) -> None:
        self._earlier = self._cached.read() or {}

    def report(self, used: Uses, *, whole: bool) -> Report:
        """Only the whole catalogue tells whether a list may be borrowed, so a part judges none that way."""
        groups: dict[File, list[tuple[Heading, int]]] = {}
        for entry, uses in sorted(used.items()):
            groups.setdefault(entry[:2], []).append((Heading(*entry), uses))
        report, given = Report(), dict[bytes, dict[tuple[str, ...], tuple[Any, ...]]]()
        unknown = Counter({(form.kind, form.thesaurus, form.text): 0 for form in self._proposed})
        for group, headings in groups.items():
            own = _own_files(group, self._files)
            judged = self._judged(headings, own or _borrowed_files(group, self._files), given)
            for heading, verdict, uses in judged:
                if verdict.head is None:
                    unknown[(*group, heading.terms[0])] += uses
            if own or whole:
                _enter(report, judged if own else _worth_keeping(report, group, judged))
        if whole and given != self._earlier:
            self._cached.write(given)
        for each in (report.corrected, report.doubtful):
            each.sort(key=lambda entry: (-entry.uses, entry.heading.key))
        report.variants = variants([Provisional(*entry, uses) for entry, uses in unknown.items()])
        return report

    def _judged(
        self,
        headings: list[tuple[Heading, int]],
        chosen: tuple[File, ...],
        given: dict[bytes, dict[tuple[str, ...], tuple[Any, ...]]],
    ) -> list[Judged]:
        if not chosen:
            return [Judged(heading, Verdict("doubtful"), uses) for heading, uses in headings]
        thesauri = {thesaurus for _kind, thesaurus in chosen}
        free = [file for file in self._files if file[0] in ("subdivision", "place") and file[1] in thesauri]
        forms = [[form for file in part for form in self._files[file]] for part in (chosen, free)]
        digest = hashlib.sha256(repr(forms).encode(errors="replace")).digest()
        earlier, now = self._earlier.get(digest, {}), given.setdefault(digest, {})
        judged = []
        for done, (heading, uses) in enumerate(headings):
            if done % 500 == 0:
                self._progress(done, len(headings))
            if (kept := earlier.get(heading.terms)) is None:
                if digest not in self._vocabularies:
                    self._vocabularies[digest] = Vocabulary(*forms)
                state, head, *rest = self._vocabularies[digest].verdict(heading.terms)
                kept = (state, head and tuple(head), *rest)
            now[heading.terms] = kept
            judged.append(Judged(heading, Verdict(kept[0], kept[1] and Term(*kept[1]), *kept[2:]), uses))
        return judged


def _checked(record: Record) -> list[tuple[int, Field, Heading]]:
    """Without other agencies' periods and genres, which are not topics: Tables is no slip for Cables."""
    return [
        (place, each, heading)
        for place, each, heading in fields.controlled(record)
        if not (heading.thesaurus and each.tag in ("648", "655", "656", "657", "658"))
    ]


def _count(used: Uses, found: Iterable[Stored], each: int = 1) -> None:
    for stored in found:
        for heading in {heading[:] for _place, _field, heading in _checked(stored.record)}:
            if uses := used.pop(heading, 0) + each:
                used[heading] = uses


def _own_files(group: File, files: Iterable[File]) -> tuple[File, ...]:
    """The files that govern a kind and thesaurus. Names belong to no thesaurus."""
    kind, thesaurus = group
    present = sorted(files)
    if kind in NAME_KINDS:
        if not any(file[0] == kind for file in present):
            return ()
        kinds = (*NAME_KINDS, "place") if kind == "body" else NAME_KINDS
        return tuple(file for file in present if file[0] in kinds)
    same = [file for file in present if file == group]
    if not same and thesaurus == OWN_THESAURUS:
        # A library whose only list came from elsewhere has made that list its own.
        same = [file for file in present if file[0] == kind]
    if same and group == ("topic", OWN_THESAURUS):
        # Descriptors from a spreadsheet are all tagged as topics, whatever they name.
        thesauri = {named for _kind, named in same}
        same += [f for f in present if f[0] in fields.SUBJECT_KINDS and f[1] in thesauri and f not in same]
    return tuple(same)


def _borrowed_files(group: File, files: Iterable[File]) -> tuple[File, ...]:
    return tuple(
        (kind, thesaurus)
        for kind, thesaurus in sorted(files)
        if kind != "subdivision" and (group[1] == OWN_THESAURUS or thesaurus in (OWN_THESAURUS, group[1]))
    )


def _worth_keeping(report: Report, group: File, judged: list[Judged]) -> list[Judged]:
    """A plain list names neither its kinds nor its thesaurus, so they are told from how well it fits."""
    kind, thesaurus = group
    recognised = [entry for entry in judged if entry.verdict.head or entry.verdict.candidates]
    if thesaurus != OWN_THESAURUS:
        # A list that gives these words as translations is not the list they came from.
        recognised = [entry for entry in recognised if entry.verdict.reason != "rejected-form"]
    spelt_alike = any(entry.verdict.head and entry.verdict.reason != "slip" for entry in recognised)
    by_chance = thesaurus != OWN_THESAURUS and not spelt_alike and len(recognised) < _TOO_MANY_FOR_CHANCE
    if 2 * len(recognised) >= len(judged) and not by_chance:
        report.borrowed.append(group)
        return judged
    kept = [entry for entry in recognised if kind in NAME_KINDS and " " in entry.verdict.text]
    report.unchecked[group] = len(judged) - len(kept)
    return kept


def _enter(report: Report, judged: Iterable[Judged]) -> None:
    for entry in judged:
        if entry.verdict.state == "validated":
            report.validated += 1
        else:
            (report.corrected if entry.verdict.state == "corrected" else report.doubtful).append(entry)


def unsettled(catalogue: Catalogue, doubtful: Judged) -> tuple[Provisional, list[str]]:
    """The term that makes a heading doubtful, and the headings on file that it may be."""
    heading, verdict, uses = doubtful
    entry = Provisional(heading.kind, heading.thesaurus, heading.terms[0], uses)
    if verdict.head:
        entry = entry._replace(kind="subdivision", text=verdict.unknown)
    meant = [text.split(SEPARATOR)[-1 if verdict.head else 0] for text in verdict.candidates]
    return entry, list(dict.fromkeys([*meant, *suggestions(catalogue, entry)]))


def mender(catalogue: Catalogue, corrections: Iterable[Judged]) -> Callable[[Record], Record]:
    """What makes these corrections in a record."""
    verdicts = {entry.heading: entry.verdict for entry in corrections}

    def mended(record: Record) -> Record:
        new = {
            place: _mended_field(catalogue, old, heading, verdicts[heading])
            for place, old, heading in _checked(record)
            if heading in verdicts
        }
        return fields.rewritten(record, new)

    return mended


def _mended_field(catalogue: Catalogue, old: Field, heading: Heading, verdict: Verdict) -> Field:
    assert verdict.head
    new = old
    for number, term in reversed(list(enumerate(verdict.tail, verdict.span))):
        if term != heading.terms[number]:
            places = fields.term_places(new, number, number + 1)
            code = new.subfields[places[0]][0]
            new = fields.substituted(new, places, [(code, part) for part in term.split(SEPARATOR)])
    if same_text(verdict.head.text, SEPARATOR.join(heading.terms[: verdict.span])):
        return new
    form = authorities.get(catalogue, verdict.head.authority).heading
    if form.text != verdict.head.text:
        main = form.field.with_subfields(s for s in form.field.subfields if s[0] not in SUBDIVISION_CODES)
        form = Form(form.relation, main, form.terms[:1])
    new = fields.respelt(new, verdict.span, form)
    return fields.retagged(new, form) if form.kind == heading.kind in NAME_KINDS else new


def users(catalogue: Catalogue, judged: Judged, limit: int) -> list[int]:
    """Some of the records that have the heading."""
    return heading_uses.users(catalogue, [judged.heading.key], limit)

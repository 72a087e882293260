"""Loading and writing the authority file: MARC 21, a list from a spreadsheet, or SKOS."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.authority import consistency, editing
from workstation.authority.lists import read_list
from workstation.errors import AsientoError
from workstation.formats.files import Reading, opened_output, read_file, write_records
from workstation.formats.known import format_by_ending
from workstation.formats.output import Written
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Layout
from workstation.intake.rewriting import change_headings
from workstation.language import M_, Message, _, format_count, language
from workstation.progress import Progress, unwatched
from workstation.record.authority import Authority, heading_form
from workstation.record.marc import Record
from workstation.store.authority import authorities, authority_forms
from workstation.store.catalogue import Catalogue

MARC_FORMATS = ("marc", "marcxml", "marcjson", "mrk")
FORMATS = (*MARC_FORMATS, "skos")

_BASE = "urn:asiento:authority:"
_SKOS = (b"2004/02/skos/core", b"2008/05/skos-xl")
_MOST_LISTED = 200


@dataclass(slots=True)
class Loaded:
    read: int = 0
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    refused: int = 0
    change: int | None = None
    assumptions: list[Message] = field(default_factory=list)
    remarks: list[Message] = field(default_factory=list)
    """The first refusals and warnings, each with its place in the file."""

    def remark(self, position: Message, what: Message) -> None:
        if len(self.remarks) < _MOST_LISTED:
            self.remarks.append(M_("{position}: {reason}", position=position, reason=what))

    def counts(self) -> dict[str, int]:
        return {name: getattr(self, name) for name in ("read", "added", "updated", "unchanged", "refused")}

    def __str__(self) -> str:
        line = _("Read {read}: {added} added, {updated} updated, {unchanged} unchanged, {refused} refused.")
        return line.format(**{name: format_count(count) for name, count in self.counts().items()})


@needs(Right.AUTHORITIES)
def import_authorities(
    catalogue: Catalogue,
    path: Path,
    *,
    kind: str = "",
    thesaurus: str = "",
    encoding: str | None = None,
    header_row: int | None = None,
    label_language: str = "",
    progress: Progress = unwatched,
) -> Loaded:
    """Load a file as one change. No bibliographic record is touched: that is the corrector's work."""
    reading = read_file(path, None, encoding, Layout(header_row=header_row))
    source = reading.source
    items: Iterable[Read | Unreadable] = reading
    if _is_skos(reading):
        from workstation.formats import skos

        source.assumptions.clear()
        items = skos.read(source, label_language or language(), thesaurus)
    elif reading.format.is_table:
        items = read_list(source, kind, thesaurus)
    loaded = Loaded()

    def refuse(item: Read | Unreadable, reason: Message) -> None:
        loaded.refused += 1
        loaded.remark(item.position, reason)

    def headings() -> Iterator[Read]:
        for item in items:
            loaded.read += 1
            if loaded.read % 200 == 0:
                progress(source.done, source.total)
            if isinstance(item, Unreadable):
                refuse(item, item.reason)
            elif reason := _not_a_heading(item.record):
                refuse(item, reason)
            else:
                yield item

    def steps(change: int) -> Iterator[None]:
        loaded.change = change
        for item in chain(first, rest):
            if reason := _load(catalogue, item, loaded):
                refuse(item, reason)
            yield
        if loaded.refused == loaded.read:
            nothing = _("{path} holds no authority record or heading.").format(path=path)
            raise AsientoError(" ".join([nothing, *map(str, loaded.remarks[:1])]))

    # Before the lock is taken: a workbook or a graph is read whole to give its first heading.
    first = list(islice(rest := headings(), 1))
    change_headings(catalogue, M_("Authorities from {file}", file=_name(path)), steps)
    catalogue.words.tidy(loaded.added)
    loaded.assumptions = list(source.assumptions)
    return loaded


def _name(path: Path) -> str:
    return path.name.encode(errors="replace").decode()


def _is_skos(reading: Reading) -> bool:
    if reading.format.name not in ("csv", "marcxml"):
        return False
    head = reading.source.head.replace(b"\0", b"")
    return any(name in head for name in _SKOS) and b"datafield" not in head


def is_list(path: Path) -> bool:
    """Whether it is a spreadsheet, which may not say what kind of headings it holds."""
    reading = read_file(path)
    return reading.format.is_table and not _is_skos(reading)


def _not_a_heading(record: Record) -> Message | None:
    if record.first("245") or (record.leader[6:7] != "z" and record.first("260", "300", "650", "700")):
        return M_("It is a bibliographic record. 'asiento import' loads those.")
    return None if heading_form(record) else M_("It has no heading.")


def _load(catalogue: Catalogue, item: Read, loaded: Loaded) -> Message | None:
    """Store one record, or say why not."""
    assert loaded.change
    record = item.record
    new = Authority(record)
    control = authorities.control_of(record)
    old = authorities.with_control(catalogue, control) if control else None
    known = bool(authority_forms.with_key(catalogue, new.heading.key))
    if known and (twin := authority_forms.twin(catalogue, Authority(record, old.id if old else 0))):
        other = authorities.get(catalogue, twin.authority)
        if old or (control and authorities.control_of(other.record)):
            return M_("“{heading}” is already on file.", heading=twin.text)
        if twin.text != new.text and not control:
            loaded.remark(item.position, M_("“{heading}” is already on file.", heading=twin.text))
        # The fuller record leads: an agency's over the library's own, an established over a provisional.
        theirs_leads = control or (other.status == "provisional" and new.status == "established")
        old, new = other, editing.absorbing(*((new, other) if theirs_leads else (other, new)))
    if old and new.record == old.record:
        loaded.unchanged += 1
        return None
    stored = authorities.put(catalogue, Authority(new.record, old.id if old else 0), loaded.change)
    loaded.updated += bool(old)
    loaded.added += not old
    if known or len(stored.forms()) > 1:
        for fault in consistency.conflicts(catalogue, stored):
            loaded.remark(item.position, fault.message)
    return None


def export_authorities(
    catalogue: Catalogue,
    path: Path | None,
    format: str | None = None,
    *,
    kind: str = "",
    thesaurus: str | None = None,
    label_language: str = "",
    base: str = "",
    progress: Progress = unwatched,
) -> Written:
    """Without a format, the file's ending decides."""
    format = format or _format_of(path)
    if format not in FORMATS:
        raise AsientoError(
            _("Authorities are written as {names}: end the name with .mrc, .xml, .mrk, .ttl or .rdf.").format(
                names=", ".join(FORMATS)
            )
        )

    def chosen() -> Iterator[Authority]:
        total = authorities.count(catalogue)
        for done, authority in enumerate(authorities.every(catalogue)):
            if done % 500 == 0:
                progress(done, total)
            if kind in ("", authority.kind) and thesaurus in (None, authority.thesaurus):
                yield authority

    with catalogue.snapshot():
        if format != "skos":
            return write_records((authority.record for authority in chosen()), path, format)
        from workstation.formats import skos

        data, count = skos.write(chosen(), path, label_language or language(), base or _BASE)
    with opened_output(path) as output:
        output.stream.write(data)
    return Written(count, notes={M_("SKOS carries established headings only, and no subdivisions."): None})


def _format_of(path: Path | None) -> str:
    if path and path.suffix.lower() in (".ttl", ".rdf", ".nt", ".skos"):
        return "skos"
    found = format_by_ending(path.name) if path else None
    return found.name if found else ""

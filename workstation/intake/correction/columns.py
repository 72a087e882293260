"""A correction that comes as a row of a spreadsheet. Only what a changed cell stands for is rewritten."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from io import BytesIO
from itertools import takewhile

from workstation.errors import AsientoError
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.describing import describe
from workstation.formats.mapping.marc_columns import marc_fields
from workstation.formats.mapping.roles import MarcPlace, Statement, marc_place
from workstation.formats.mapping.values import country_code, language_codes, whole_number
from workstation.formats.output import Output
from workstation.formats.reading import Cell
from workstation.keying.derived import derive
from workstation.keying.occurrences import Occurrence, origins
from workstation.keying.records import make_record, worksheet_for
from workstation.language import _
from workstation.profile.library import Profile
from workstation.record.copies import copy_field, copy_of, copy_places
from workstation.record.marc import Field, Record
from workstation.record.text import nfc

# Each value of these is a field to itself.
_HEADINGS = ("author", "editor", "translator", "body", "meeting", "descriptor")
_OWN_FIELDS = (
    *_HEADINGS, "other_title", "edition", "extent", "series", "isbn", "issn", "doi", "url", "abstract",
    "note", "report_number",
)  # fmt: skip
# These share a field with others, and are written as the worksheet field named here.
_KEYED = {
    "title": "title", "subtitle": "subtitle", "responsibility": "responsibility", "year": "year",
    "place": "place", "publisher": "publisher", "country": "country", "language": "language",
    "thesis": "degree", "institution": "institution", "journal": "host_title", "host": "host_title",
    "host_author": "host_author", "volume": "volume", "issue": "issue", "pages": "host_pages",
    "call_number": "call_number", "inventory": "inventory",
}  # fmt: skip
_OF_COPIES = ("inventory", "barcode", "branch", "call_number")
_UNDIVIDED = ("title", "subtitle", "responsibility", "edition", "extent", "abstract")
_ROUNDED = re.compile(r"[0-9][.,][0-9]+E\+[0-9]+")


def can_correct(role: str) -> bool:
    place = marc_place(role)
    return place.tag not in ("001", "LDR") if place else role in (*_OWN_FIELDS, *_KEYED, *_OF_COPIES)


def differing(record: Record, cells: Sequence[Cell]) -> list[Cell]:
    """The cells that say something other than the record does."""
    said = _described(record)
    changed = []
    for cell in _by_role(cells):
        if place := marc_place(cell.role):
            same = _with_marc_column(record, place, cell.text) == record
        else:
            same = _alike("; ".join(said.get(cell.role, ())), cell.text)
        changed += [] if same else [cell]
    return changed


def exported(record: Record, cells: Sequence[Cell]) -> list[object]:
    """What the record says under these columns, to compare with another version of it."""
    said = _described(record)
    return [
        record.all(place.tag) if (place := marc_place(cell.role)) else said.get(cell.role)
        for cell in _by_role(cells)
    ]


def corrected(profile: Profile, record: Record, cells: Sequence[Cell]) -> Record:
    # What one value implies depends on the others, so the order is not left to the sheet.
    order = list(_KEYED)
    for cell in sorted(
        differing(record, cells), key=lambda c: order.index(c.role) if c.role in order else -1
    ):
        if place := marc_place(cell.role):
            new = _with_marc_column(record, place, cell.text)
        elif cell.role in _OF_COPIES and copy_places(record):
            new = _with_copy_column(record, cell)
        elif cell.role in _OWN_FIELDS:
            new = _with_own_fields(record, cell)
        elif cell.role in _KEYED:
            new = _with_shared_field(profile, record, cell)
        else:
            raise _cannot(cell)
        record = derive(profile, record, new)
    return record


def _cannot(cell: Cell) -> AsientoError:
    words = _("The change under “{heading}” cannot be made from a spreadsheet. Edit the record instead.")
    return AsientoError(words.format(heading=cell.heading))


def _by_role(cells: Sequence[Cell]) -> list[Cell]:
    """Columns with one role are one list, and a subtitle is part of the title, as in an export."""
    joined: dict[str, Cell] = {}
    for cell in sorted(cells, key=lambda cell: cell.role == "subtitle"):
        text = " ".join(nfc(cell.text).split())
        role = "title" if cell.role == "subtitle" and "title" in joined else cell.role
        if earlier := joined.get(role):
            between = " : " if role == "title" else "|" if marc_place(role) else "; "
            joined[role] = earlier._replace(text=between.join(filter(None, (earlier.text, text))))
        elif can_correct(role):
            joined[role] = cell._replace(text=text)
    return list(joined.values())


def _described(record: Record) -> dict[str, list[str]]:
    return describe(record, Output(BytesIO(), "utf-8"))


def _alike(exported: str, cell: str) -> bool:
    """A spreadsheet drops leading zeros and rounds long numbers, unasked."""
    exported = " ".join(exported.split())
    if exported.isdecimal():
        return bool(_ROUNDED.fullmatch(cell)) or whole_number(cell) in (exported, exported.lstrip("0"))
    return exported == cell


def _values(role: str, text: str) -> list[str]:
    parts = [text] if role in _UNDIVIDED else re.split(r"(?<! );(?: |$)", text)
    return [" ".join(part.split()) for part in parts if part.strip()]


def _said(record: Record, role: str) -> list[str]:
    return _values(role, "; ".join(_described(record).get(role, ())))


def _shared(one: list[str], other: list[str]) -> int:
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False))))


def _respelt(record: Record, place: int, old: str, new: str) -> Iterator[Record]:
    """Each way of changing just the words that differ within one subfield, so that all else stays."""
    was, now = re.findall(r"\w+|\W", old), re.findall(r"\w+|\W", new)
    start = _shared(was, now)
    end = _shared(was[start:][::-1], now[start:][::-1])
    if start + end == len(was):  # Something was only added: its neighbour shows where.
        start, end = (start - 1, end) if start else (start, end - 1)
    gone, come = "".join(was[start : len(was) - end]), "".join(now[start : len(now) - end])
    field = record.fields[place]
    # A link to an authority record is to the heading as it was.
    subfields = [(code, nfc(value)) for code, value in field.subfields if code not in "01"]
    for at, (code, value) in enumerate(subfields):
        for found in re.finditer(re.escape(gone), value):
            respelt = (code, value[: found.start()] + come + value[found.end() :])
            if respelt[1].strip(" .,:;/="):
                yield record.replacing(
                    place, field.with_subfields([*subfields[:at], respelt, *subfields[at + 1 :]])
                )


def _with_shared_field(profile: Profile, record: Record, cell: Cell) -> Record:
    role, wanted = cell.role, _values(cell.role, cell.text)
    if wanted and (old := "; ".join(_said(record, role))) and role != "language":
        for place, field in enumerate(record.fields):
            shared = field.tag in ("245", "260", "264", "502", "773")
            for new in _respelt(record, place, old, "; ".join(wanted)) if shared else ():
                # A further subfield, such as a subtitle or a second place, needs the worksheet.
                if _said(derive(profile, record, new), role) == wanted and _marks(old) == _marks(cell.text):
                    return new
    values = {_KEYED[role]: wanted}
    if role == "title":
        title, _colon, subtitle = cell.text.partition(" : ")
        values = {"title": [title] if title else [], "subtitle": [subtitle] if subtitle else []}
    elif role in ("language", "country"):
        coded = language_codes(cell.text) if role == "language" else [country_code(cell.text) or ""]
        values = {role: [code for code in coded if code]}
        if wanted and not values[role]:
            raise _cannot(cell)
    for worksheet in (worksheet_for(profile, record), *profile.worksheets_of()):
        if all(map(worksheet.has, values)):
            new = make_record(profile, worksheet, values, record)
            if role == "title" and any(each.values("np") for each in new.all("245")):
                break
            if _said(new, role) != _said(record, role) or role in ("language", "country", "subtitle"):
                return new
    raise _cannot(cell)


def _marks(text: str) -> list[str]:
    return re.findall(" : |; ", text)


def _with_own_fields(record: Record, cell: Cell) -> Record:
    role, wanted = cell.role, _values(cell.role, cell.text)
    alone = {place: _said(record.with_fields([field]), role) for place, field in enumerate(record.fields)}
    old = [Occurrence(text, place) for place, texts in alone.items() for text in texts]
    found = origins(old, wanted, by_position=role not in _HEADINGS)
    becomes: dict[int | None, list[str]] = {}
    for text, origin in zip(wanted, found, strict=True):
        becomes.setdefault(origin.place if origin else None, []).append(text)
    for place in sorted({place for place, texts in alone.items() if texts}, reverse=True):
        # A value that the record has twice was exported once.
        if (texts := becomes.get(place, [])) != alone[place] and not set(alone[place]) <= set(wanted):
            record = _with_field(record, place, cell, "; ".join(alone[place]), "; ".join(texts))
    for text in becomes.get(None, ()):
        for field in _built(cell, text):
            main_entry = (
                field.tag[0] == "1" and text == wanted[0] and not record.first("100", "110", "111", "130")
            )
            record = record.adding(
                field if main_entry or field.tag[0] != "1" else Field("7" + field.tag[1:], field.content)
            )
    return record


def _with_field(record: Record, place: int, cell: Cell, old: str, new: str) -> Record:
    field = record.fields[place]
    if field.tag == "773":
        raise _cannot(cell)
    if not new:
        return record.replacing(place)
    for respelt in _respelt(record, place, old, new):
        if "; ".join(_said(respelt.with_fields([respelt.fields[place]]), cell.role)) == new:
            return respelt
    first, *more = _built(cell, new)
    if cell.role == "descriptor":
        first = Field(field.tag, first.content).with_indicators(field.indicators[0] + first.indicators[1])
    elif cell.role in _HEADINGS:
        first = Field(field.tag[0] + first.tag[1:], first.content)
    return record.replacing(place, first, *more)


def _built(cell: Cell, text: str) -> list[Field]:
    """The fields that an import makes of this value."""
    built = build_record([Statement("title", "X"), Statement(cell.role, text, cell.heading)], [])
    if fields := [field for field in built.fields if field.tag not in ("008", "245", "590")]:
        return fields
    raise _cannot(cell)


def _with_copy_column(record: Record, cell: Cell) -> Record:
    """An export gives a value for each copy, or one if they all agree."""
    places, texts = copy_places(record), [text.strip() for text in cell.text.split(";")]
    if len(texts) == 1 and (cell.role in ("branch", "call_number") or not cell.text):
        texts *= len(places)
    if len(texts) != len(places):
        words = _("“{heading}” needs one value for each of its {count} copies, with ; between them.")
        raise AsientoError(words.format(heading=cell.heading, count=len(places)))
    fields = list(record.fields)
    for place, text in zip(places, texts, strict=True):
        fields[place] = copy_field(replace(copy_of(fields[place]), **{cell.role: text}), fields[place])
    return record.with_fields(field for at, field in enumerate(fields) if at not in places or field.subfields)


def _with_marc_column(record: Record, place: MarcPlace, text: str) -> Record:
    """Occurrence by occurrence. A column for some subfields leaves the others, and the indicators, alone."""
    new = marc_fields([(place, text)]) if text else []
    fields = []
    for field in record.fields:
        if field.tag != place.tag:
            fields.append(field)
        elif merged := _merged(field, new.pop(0) if new else None, place):
            fields.append(merged)
    return record.with_fields(fields).adding(*new)


def _merged(old: Field, new: Field | None, place: MarcPlace) -> Field | None:
    if old.is_control:
        return new
    named = place.codes or "".join(code for code, _value in old.subfields)
    given = new.subfields if new else []
    if nfc(" ".join(old.values(named))).split() == " ".join(value for _code, value in given).split():
        return old
    at = next((at for at, (code, _value) in enumerate(old.subfields) if code in named), len(old.subfields))
    others = [subfield for subfield in old.subfields if subfield[0] not in named]
    subfields = [*others[:at], *given, *others[at:]]
    return old.with_subfields(subfields) if subfields else None

"""A record read into a worksheet's values, and the values written back. Only what changed is rewritten."""

from collections.abc import Mapping
from functools import lru_cache

from workstation.checks.finding import Finding
from workstation.keying.carriers import read_carrier, write_carrier
from workstation.keying.coded import (
    blank_fixed_field,
    place_of_tag,
    read_positions,
    with_codes,
    write_positions,
)
from workstation.keying.holdings import read_copies, write_copies
from workstation.keying.names import read_fields, write_fields
from workstation.keying.occurrences import Blank, Established, Keyed, Occurrence
from workstation.keying.scripts import read_script, write_script
from workstation.keying.subfields import read_subfields, write_subfields
from workstation.keying.typed import settled
from workstation.language import language
from workstation.profile.library import Profile
from workstation.profile.places import CopyPart, Positions, Subfield, WholeField, place_of
from workstation.profile.worksheet import BIBLIOGRAPHIC, Values, Worksheet, WorksheetField, first
from workstation.record import summary
from workstation.record.copies import copy_places
from workstation.record.marc import BOOK_LEADER, Field, Record
from workstation.record.text import printable

# These identify one publication or one record, so a clone must not inherit them.
_NOT_CLONED = ("001", "003", "005", "010", "015", "016", "019", "020", "024", "035", "776", "856", "866")
_KINDRED = {"i": "j", "d": "c", "f": "e"}
_UNSPOKEN = ("006", "007", "008", "336", "337", "338")
# A fault in a derived position of 008 is mended in the field it is derived from.
_DERIVED_FROM = {"264 $c": range(6, 15), "300 $b": range(18, 22), "504 $a": range(24, 28)}


def worksheet_for(profile: Profile, record: Record, name: str = "") -> Worksheet:
    """The worksheet it was keyed on, if the profile still has it; else the one for its type."""
    for wanted in (name, summary.document_type(record)):
        if wanted in profile.worksheet_files and profile.worksheet(wanted).kind == BIBLIOGRAPHIC:
            return profile.worksheet(wanted)
    kind = _KINDRED.get(record.leader[6:7], record.leader[6:7])
    alike = [sheet for sheet in profile.worksheets_of() if sheet.leader[6:7] == kind]
    # A library's own worksheet for the type comes after the shipped one, and is preferred.
    alike.sort(
        key=lambda sheet: (
            sheet.leader[6:8] != record.leader[6:8],
            profile.worksheet_files[sheet.name] not in profile.own,
        )
    )
    return alike[0] if alike else profile.worksheet("book")


def occurrences_of(worksheet: Worksheet, record: Record) -> Mapping[str, list[Occurrence]]:
    return _occurrences(worksheet, record, language())


@lru_cache(maxsize=4)
def _occurrences(worksheet: Worksheet, record: Record, _language: str) -> Mapping[str, list[Occurrence]]:
    """Kept for a moment, since each finding of a record asks again. Do not change the result."""
    return {field.name: _read(worksheet, field, record) for field in worksheet.fields}


def values_of(worksheet: Worksheet, record: Record) -> Values:
    return {name: [one.text for one in found] for name, found in occurrences_of(worksheet, record).items()}


def _read(worksheet: Worksheet, field: WorksheetField, record: Record) -> list[Occurrence]:
    match place_of(field.marc):
        case Subfield() as subfield if field.form == "script":
            found = read_script(subfield, record)
        case WholeField() if field.form == "carrier":
            found = read_carrier(record)
        case Subfield() as subfield:
            found = read_subfields(field, subfield, record)
        case WholeField() as whole:
            found = read_fields(worksheet, field, whole, record)
        case Positions() as positions:
            found = read_positions(field, positions, record)
        case CopyPart() as part:
            found = read_copies(part, record) or _shelved_with_host(part, record)
        case _:
            found = []
    return found


def _shelved_with_host(where: CopyPart, record: Record) -> list[Occurrence]:
    if where.part != "call_number" or not record.first("773") or read_copies(where, record):
        return []
    return [Occurrence(printable(record.value("099", "a")), place_of_tag(record, "099"), "a")] * bool(
        record.value("099", "a")
    )


def make_record(
    profile: Profile,
    worksheet: Worksheet,
    values: Values,
    original: Record | None = None,
    *,
    established: Established | None = None,
) -> Record:
    """The record that these values make, or make of `original`. A field that `values` lacks is left alone."""
    from workstation.keying.derived import derive

    profile = profile.for_record(original)
    start = _blank_record(profile, worksheet) if original is None else original
    before = values_of(worksheet, start)
    given = settled(profile, worksheet, before | values, before)
    keyed = Keyed(profile, worksheet, given, before, established)
    record = start
    # The type of record is written first, since it tells a composer from an author.
    for field in sorted(worksheet.fields, key=lambda field: field.marc != "LDR/06"):
        # A new record keeps what its worksheet fixes, though the form starts blank.
        if given[field.name] != before[field.name] and (original is not None or given[field.name]):
            record = _write(keyed, field, record)
    if worksheet.kind == BIBLIOGRAPHIC and (original is None or record != start):
        record = derive(profile, start, record)
    return original if original is not None and record == original else Record(record.leader, record.fields)


def _write(keyed: Keyed, field: WorksheetField, record: Record) -> Record:
    match place_of(field.marc):
        case Subfield() as subfield if field.form == "script":
            return write_script(subfield, record, first(keyed.values, field.name))
        case WholeField() if field.form == "carrier":
            return write_carrier(record, first(keyed.values, field.name))
        case Subfield() as subfield:
            return write_subfields(keyed, field, subfield, record)
        case WholeField() as whole:
            return write_fields(keyed, field, whole, record)
        case Positions() as positions:
            return write_positions(keyed, field, positions, record)
        case CopyPart() as part:
            record = record.without("099") if _shelved_with_host(part, record) else record
            return write_copies(keyed, field.name, part, record)
    return record


def _blank_record(profile: Profile, worksheet: Worksheet) -> Record:
    leader = worksheet.leader or BOOK_LEADER
    if profile.rules == "aacr2" and leader[18] == "i":
        leader = f"{leader[:18]}a{leader[19:]}"
    record = Record(leader).adding(*map(Field.from_line, worksheet.constants))
    if worksheet.kind == BIBLIOGRAPHIC:
        for position, codes in ((0, ""), *worksheet.fixed):
            record = with_codes(record, position, codes.replace("#", " "))
    return Blank(record.leader, record.fields)


def locate(worksheet: Worksheet, record: Record, finding: Finding) -> tuple[str, int] | None:
    """The worksheet field and occurrence in which a finding is mended; None if the form does not show it."""
    read = occurrences_of(worksheet, record)
    candidates = []
    for order, field in enumerate(worksheet.visible):
        where = place_of(field.marc)
        if where is None:
            continue
        if finding.tag in ("008", "LDR"):
            span = (
                range(where.start, where.stop)
                if isinstance(where, Positions) and where.tag == finding.tag
                else ()
            )
            if finding.offset in (
                span or (_DERIVED_FROM.get(field.marc, ()) if finding.tag == "008" else ())
            ):
                return field.name, 0
        elif finding.place is None:
            if finding.tag in (where.tag, getattr(where, "main_entry", None), *field.reads):
                candidates.append((getattr(where, "code", "") != finding.subfield, order, 0))
        else:
            for occurrence, found in enumerate(read[field.name]):
                if found.place == finding.place:
                    candidates.append((found.code != finding.subfield, order, occurrence))
    if not candidates:
        return None
    _other_subfield, order, occurrence = min(candidates)
    return worksheet.visible[order].name, occurrence


def unshown(worksheet: Worksheet, record: Record) -> list[Field]:
    """The fields that only the tagged editor shows. They are kept as they are."""
    shown = {
        found.place for occurrences in occurrences_of(worksheet, record).values() for found in occurrences
    }
    return [
        field
        for place, field in enumerate(record.fields)
        if place not in shown and field.tag not in _UNSPOKEN
    ]


def cloned(record: Record) -> Record:
    """The start of a new record, entered today, that is like this one."""
    held = copy_places(record)
    fields = (f for place, f in enumerate(record.fields) if place not in held and f.tag not in _NOT_CLONED)
    clone = Record(record.leader[:5] + "n" + record.leader[6:], tuple(fields))
    if source := clone.first("040"):
        unmodified = source.with_subfields(subfield for subfield in source.subfields if subfield[0] != "d")
        clone = clone.replacing(clone.fields.index(source), *[unmodified] * bool(unmodified.subfields))
    return with_codes(clone, 0, blank_fixed_field(clone.leader)[:6])

"""A record read into a worksheet's values, and the values written back. Only what changed is rewritten."""

from collections.abc import Mapping
from functools import lru_cache

from workstation.checks.finding import Finding
from workstation.keying.coded import blank_fixed_field, read_positions, with_codes, write_positions
from workstation.keying.derived import derive
from workstation.keying.holdings import read_copies, write_copies
from workstation.keying.names import read_fields, read_roles, write_fields, write_roles
from workstation.keying.occurrences import Established, Keyed, Occurrence
from workstation.keying.subfields import read_subfields, write_subfields
from workstation.keying.typed import settled
from workstation.profile.library import Profile
from workstation.profile.places import CopyPart, Positions, Subfield, WholeField, place_of
from workstation.profile.worksheet import BIBLIOGRAPHIC, Values, Worksheet, WorksheetField
from workstation.record import summary
from workstation.record.copies import copy_places
from workstation.record.marc import BOOK_LEADER, Field, Record

# These identify one publication or one record, so a clone must not inherit them.
_NOT_CLONED = ("001", "003", "005", "010", "015", "016", "019", "020", "024", "035", "776", "856", "866")
# A fault in a derived position of 008 is mended in the field it is derived from.
_DERIVED_FROM = {"264 $c": range(6, 15), "300 $b": range(18, 22), "504 $a": range(24, 28)}


def worksheet_for(profile: Profile, record: Record, name: str = "") -> Worksheet:
    """The worksheet it was keyed on, if the profile still has it; else the one for its type."""
    for wanted in (name, summary.document_type(record)):
        if wanted in profile.worksheet_files and profile.worksheet(wanted).kind == BIBLIOGRAPHIC:
            return profile.worksheet(wanted)
    alike = (sheet for sheet in profile.worksheets_of() if sheet.leader[6:8] == record.leader[6:8])
    return next(alike, profile.worksheet("book"))


@lru_cache(maxsize=4)
def occurrences_of(worksheet: Worksheet, record: Record) -> Mapping[str, list[Occurrence]]:
    """Kept for a moment, since each finding of a record asks again. Do not change the result."""
    return {field.name: _read(worksheet, field, record) for field in worksheet.fields}


def values_of(worksheet: Worksheet, record: Record) -> Values:
    return {name: [one.text for one in found] for name, found in occurrences_of(worksheet, record).items()}


def _read(worksheet: Worksheet, field: WorksheetField, record: Record) -> list[Occurrence]:
    match place_of(field.marc):
        case Subfield() if field.form == "role":
            found = read_roles(worksheet, record)
        case Subfield() as subfield:
            found = read_subfields(field, subfield, record)
        case WholeField() as whole:
            found = read_fields(worksheet, field, whole, record)
        case Positions() as positions:
            found = read_positions(field, positions, record)
        case CopyPart() as part:
            found = read_copies(part, record)
        case _:
            found = []
    return found


def make_record(
    profile: Profile,
    worksheet: Worksheet,
    values: Values,
    original: Record | None = None,
    *,
    established: Established | None = None,
) -> Record:
    """The record that these values make, or make of `original`. A field that `values` lacks is left alone."""
    start = _blank_record(worksheet) if original is None else original
    before = values_of(worksheet, start)
    given = settled(profile, worksheet, before | values, before)
    keyed = Keyed(profile, worksheet, given, before, established)
    record = start
    for field in worksheet.fields:
        # A new record keeps what its worksheet fixes, though the form starts blank.
        if given[field.name] != before[field.name] and (original is not None or given[field.name]):
            record = _write(keyed, field, record)
    record = derive(start, record)
    return start if record == start else record


def _write(keyed: Keyed, field: WorksheetField, record: Record) -> Record:
    match place_of(field.marc):
        case Subfield() if field.form == "role":
            return write_roles(keyed, record)
        case Subfield() as subfield:
            return write_subfields(keyed, field, subfield, record)
        case WholeField() as whole:
            return write_fields(keyed, field, whole, record)
        case Positions() as positions:
            return write_positions(keyed, field, positions, record)
        case CopyPart() as part:
            return write_copies(keyed, field.name, part, record)
    return record


def _blank_record(worksheet: Worksheet) -> Record:
    record = Record(worksheet.leader or BOOK_LEADER).adding(*map(Field.from_line, worksheet.constants))
    if worksheet.kind == BIBLIOGRAPHIC:
        for position, codes in ((0, ""), *worksheet.fixed):
            record = with_codes(record, position, codes.replace("#", " "))
    return record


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
    return [field for place, field in enumerate(record.fields) if place not in shown and field.tag != "008"]


def cloned(record: Record) -> Record:
    """The start of a new record, entered today, that is like this one."""
    held = copy_places(record)
    fields = (f for place, f in enumerate(record.fields) if place not in held and f.tag not in _NOT_CLONED)
    clone = Record(record.leader[:5] + "n" + record.leader[6:], tuple(fields))
    return with_codes(clone, 0, blank_fixed_field(clone.leader)[:6])

"""What nobody has to type, because it follows from the rest. It is worked out when its source changes."""

import re

from workstation.checks.articles import nonfiling_count
from workstation.checks.illustrations import illustration_codes
from workstation.keying import carriers, hosts, imprints, works
from workstation.keying.coded import place_of_tag, with_codes
from workstation.keying.names import MAIN_ENTRIES
from workstation.keying.occurrences import Blank
from workstation.keying.punctuation import parts_of, punctuated, with_text
from workstation.keying.terms import is_unknown
from workstation.profile.definitions import material
from workstation.profile.library import MARC_LANGUAGES, Profile
from workstation.record import summary
from workstation.record.headings import SUBJECT_TAGS
from workstation.record.marc import Field, Record


def derive(profile: Profile, before: Record, record: Record) -> Record:
    profile = profile if isinstance(before, Blank) else profile.for_record(before)
    steps = (
        imprints.coded_dates, imprints.completed, imprints.thesis_year,
        works.translated_from, works.original_title, works.traced_series,
        hosts.unlinked, hosts.without_copy,
        carriers.follow_copies, carriers.follow_carrier, carriers.name_the_unit,
        _title_indicators, _illustrations, _bibliography, _running_time, _spoken, _scale, _label,
        _collation_end, _source, _fullness,
    )  # fmt: skip
    for step in steps:
        record = step(profile, before, record)
    return record


def _article(record: Record) -> str:
    return str(nonfiling_count(record.value("245", "a"), summary.language_code(record)))


def _title_indicators(_profile: Profile, before: Record, record: Record) -> Record:
    place = place_of_tag(record, "245")
    if place is None:
        return record
    title, new = record.fields[place], before.first("245") is None
    traced, skipped = title.indicators[0], title.indicators[1]
    has_main = record.first(*MAIN_ENTRIES) is not None
    if new or has_main != (before.first(*MAIN_ENTRIES) is not None):
        traced = "1" if has_main else "0"
    # A count that a cataloguer set by hand stays while the title opens with the same word.
    same_opening = record.value("245", "a").split()[:1] == before.value("245", "a").split()[:1]
    if new or not same_opening or skipped == _article(before):
        skipped = _article(record)
    if traced + skipped == title.indicators:
        return record
    record = record.replacing(place, title.with_indicators(traced + skipped))
    return record.with_fields(
        f.with_indicators(traced + f.indicators[1]) if f.tag == "880" and f.get("6")[:3] == "245" else f
        for f in record.fields
    )


def _illustrations(_profile: Profile, before: Record, record: Record) -> Record:
    codes = illustration_codes(record.value("300", "b"))
    if codes == illustration_codes(before.value("300", "b")) or material(record.leader) != "books":
        return record
    return with_codes(record, 18, codes.ljust(4)[:4])


def _bibliography(_profile: Profile, before: Record, record: Record) -> Record:
    noted = record.first("504") is not None
    if noted == (before.first("504") is not None) or material(record.leader) != "books":
        return record
    contents = set(record.value("008")[24:28]) - {" ", "|", "b"} | ({"b"} if noted else set())
    return with_codes(record, 24, "".join(sorted(contents)).ljust(4)[:4])


def _running_time(_profile: Profile, before: Record, record: Record) -> Record:
    extent = record.value("300", "a")
    if record.leader[6:7] != "g" or extent == before.value("300", "a"):
        return record
    found = re.search(r"(?:([0-9]{1,2}) hr?s?\.?,? )?([0-9]{1,5}) min", extent)
    minutes = 60 * int(found[1] or 0) + int(found[2]) if found else None
    return with_codes(record, 18, "---" if minutes is None else f"{minutes if minutes < 1000 else 0:03}")


def _spoken(_profile: Profile, before: Record, record: Record) -> Record:
    """Only music has a form of composition."""
    kinds = before.leader[6:7] + record.leader[6:7]
    return with_codes(record, 18, "nn" if kinds == "ji" else "uu") if kinds in ("ji", "ij") else record


def _scale(_profile: Profile, before: Record, record: Record) -> Record:
    stated = record.value("255", "a")
    if stated == before.value("255", "a"):
        return record
    ratio = re.search("1:([0-9][0-9., ]*)", stated)
    coded = record.first("034") or Field.data("034", "  ", [("a", "a")])
    subfields = [subfield for subfield in coded.subfields if subfield[0] != "b"]
    subfields[1:1] = [("b", re.sub("[., ]", "", ratio[1]))] if ratio else []
    new = [Field.data("034", "1 " if ratio else "0 ", subfields)] if stated or subfields[2:] else []
    place = place_of_tag(record, "034")
    return record.adding(*new) if place is None else record.replacing(place, *new)


def _label(_profile: Profile, before: Record, record: Record) -> Record:
    """A publisher's number means nothing without the publisher."""
    imprint = summary.imprint(record)
    names = [p.text for p in parts_of(imprint) if p.code == "b" and not is_unknown(p.text)] if imprint else []
    return record.with_fields(
        field.with_subfields([*field.subfields, ("b", names[0])])
        if field.tag == "028" and names and not field.get("b") and field not in before.fields
        else field
        for field in record.fields
    )


def _collation_end(profile: Profile, before: Record, record: Record) -> Record:
    """AACR2 closes it with a point. RDA does so only before a series, since `cm` is no abbreviation."""
    collation, in_series = record.first("300"), record.first("490", "440") is not None
    same = collation in before.fields and in_series == (before.first("490", "440") is not None)
    if collation is None or same or not collation.subfields or not punctuated(record):
        return record
    text = collation.content
    if profile.rules == "rda" and not in_series:
        text = re.sub(r"(?<=\bcm)\.$|(?<=[^\W\d]{4}[se])\.$", "", text)
    elif text[-1].isalnum() or (in_series and text[-1] in ")]"):
        text += "."
    return record.replacing(record.fields.index(collation), Field("300", text))


def _source(profile: Profile, before: Record, record: Record) -> Record:
    """A new record says under which code, and in what language, it was made."""
    if not isinstance(before, Blank):
        return record
    if not record.value("040", "b"):
        record = with_text(record, "040", "b", MARC_LANGUAGES[profile.cataloguing_language])
    return (
        with_text(record, "040", "e", "rda")
        if profile.rules == "rda" and not record.value("040", "e")
        else record
    )


def _level(record: Record) -> str:
    """Abbreviated until the item is described, and minimal until it has a subject and a shelf mark."""
    if record.leader[7:8] in ("a", "b"):
        described, classed = record.first("773") is not None, True
    else:
        measured = record.first("300") or record.leader[7:8] in ("s", "i")
        described, classed = bool(summary.imprint(record) and measured), bool(summary.call_number(record))
    if not described:
        return "3"
    return " " if classed and record.first(*SUBJECT_TAGS) and summary.language_code(record) != "und" else "7"


def _fullness(_profile: Profile, before: Record, record: Record) -> Record:
    """A level that somebody chose stays."""
    if record.leader[17:18] != (" " if isinstance(before, Blank) else _level(before)):
        return record
    return record.with_leader(record.leader[:17] + _level(record) + record.leader[18:])

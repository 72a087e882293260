"""What a record says, in the plain terms that lists, searches and JSON use."""

import re
from typing import Any

from workstation.language import N_
from workstation.record.marc import Field, Record, once_per_record
from workstation.record.text import nfc, trim, words
lazy from workstation.record.headings import AUTHOR_TAGS, SUBJECT_TAGS, heading_of, name_of

DOCUMENT_TYPES = {
    "book": N_("Book"),
    "book-part": N_("Part of a book"),
    "conference": N_("Conference"),
    "conference-paper": N_("Conference paper"),
    "thesis": N_("Thesis"),
    "article": N_("Journal article"),
    "report": N_("Report"),
    "handout": N_("Handout"),
    "serial": N_("Serial"),
    "other": N_("Other material"),
}

_YEAR = re.compile(r"(?<!\d)(1\d{3}|20\d\d)(?!\d)")


def title(record: Record) -> str:
    field = title_field(record)
    return trim(title_text(field)) if field else ""


def title_field(record: Record) -> Field | None:
    """245, or its 880 where the title was never romanized and 245 has only a sign in its place."""
    field = record.first("245")
    if record.first("880") and not (field and words(title_text(field))):
        return next((other for other in record.all("880") if other.get("6").startswith("245")), field)
    return field


def title_text(field: Field) -> str:
    """With any non-sorting marks. Papers in an archive have a form and dates for a title, and no $a."""
    return " ".join(value.strip() for value in field.values("abnp" if field.get("a").strip() else "kfgbnps"))


def authors(record: Record) -> list[str]:
    return list(dict.fromkeys(filter(None, map(name_of, record.all(*AUTHOR_TAGS)))))


def descriptors(record: Record) -> list[str]:
    headings = map(heading_of, record.all(*SUBJECT_TAGS))
    return list(dict.fromkeys(heading.text for heading in headings if heading))


def imprint(record: Record) -> Field | None:
    """The publication statement: 260, or the 264 that comes closest to one."""
    statements = record.all("260", "264")
    published = (field for field in statements if field.tag == "260" or field.indicators[1] == "1")
    return next(published, statements[0] if statements else None)


@once_per_record
def year(record: Record) -> int | None:
    coded = record.value("008")[7:11]
    if _YEAR.fullmatch(coded):
        return int(coded)
    statement = imprint(record)
    for text in (
        statement.get("c") if statement else "",
        record.value("264", "c"),
        record.value("502", "d"),
        record.value("773", "d"),
    ):
        if found := _YEAR.search(text):
            return int(found[0])
    return None


def language_code(record: Record) -> str:
    coded = record.value("008")[35:38]
    return (coded if coded.isalpha() else record.value("041", "a")[:3]).lower()


def country_code(record: Record) -> str:
    return record.value("008")[15:18].strip(" |").lower()


def control_number(record: Record) -> str:
    return nfc(record.value("001")).strip()


def abstract(record: Record) -> str:
    return nfc(" ".join(value.strip() for field in record.all("520") for value in field.values("ab")))


@once_per_record
def call_number(record: Record) -> str:
    """The shelf mark: a copy's, else the library's own, else the class number that came with the record."""
    # The suffix of a serial's copy says which issue or volume it is.
    shelved = "khi" if record.leader[7:8] == "s" else "khim"
    for tag, codes in (
        ("852", shelved), ("952", "o"), ("099", "a"), ("092", "ab"), ("090", "ab"),
        ("082", "ab"), ("080", "ab"), ("050", "ab"), ("086", "a"),
    ):  # fmt: skip
        field = record.first(tag)
        if field and (parts := [part for code in codes if (part := field.get(code).strip())]):
            return nfc(" ".join(parts))
    return ""


@once_per_record
def document_type(record: Record) -> str:
    """One of DOCUMENT_TYPES, told from the record itself so that imported records have one too."""
    material, level = record.leader[6:7], record.leader[7:8]
    if material not in ("a", "t"):
        return "other"
    if level in ("s", "i"):
        return "serial"
    fixed = record.value("008")
    meeting = fixed[29:30] == "1" or record.first("111", "711") is not None
    if level in ("a", "b"):
        host = record.first("773")
        if meeting:
            return "conference-paper"
        in_journal = level == "b" or (host is not None and (host.get("7")[3:4] == "s" or bool(host.get("x"))))
        return "article" if in_journal else "book-part"
    if record.first("502") or "m" in fixed[24:28]:
        return "thesis"
    if meeting:
        return "conference"
    if "t" in fixed[24:28] or record.first("027", "088", "513"):
        return "report"
    return "handout" if material == "t" else "book"


def as_json(number: int | None, record: Record) -> dict[str, Any]:
    """The record as `search --json` prints it."""
    return {
        "number": number,
        "control_number": control_number(record) or None,
        "title": title(record),
        "authors": authors(record),
        "year": year(record),
        "descriptors": descriptors(record),
    }

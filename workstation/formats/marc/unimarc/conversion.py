"""Recognising a UNIMARC record, and making MARC 21 of it. What has no equivalent is kept in 886."""

import re
from collections.abc import Iterator

from workstation.checks.articles import nonfiling_count
from workstation.formats.marc.unimarc.coded import coded_fields, date_entered, leader_of
from workstation.formats.marc.unimarc.rules import Subfields, rule, table
from workstation.language import N_
from workstation.record.copies import Copy, copy_field
from workstation.record.marc import Field, Record
from workstation.record.text import without_marks

CONVERTED = N_("UNIMARC was converted to MARC 21. What has no equivalent is kept in 886.")

Converted = tuple[list[Field], bool]
"""The MARC 21 fields, and whether they hold all that the UNIMARC field did."""

_GENERAL_DATA = re.compile(r"[\d ]{8}[a-u |][\d ?u.X-]{4}.{11}")
# The marks as the standard has them, as Aleph types them, and as they look when read as Windows text.
_NON_SORTING = re.compile("(?:[\x88\x98ˆ˜]|<<)([^\x1f<>]{0,40}?)(?:[\x89\x9c‰œ]|>>)")
# Sudoc and SBN mark the first word to file under instead.
_FILES_HERE = re.compile(r"^((?:[^\W\d]{1,5}[ '’] ?)?)[@*](?=\w)")
_NAMES = {"600": "person", "601": "body", "602": "family"} | {
    f"7{tens}{unit}": kind for tens, kind in enumerate(("person", "body", "family")) for unit in "012"
}
_THESAURI = {"lc": "0", "lcsh": "0", "mesh": "2"}
_AUTHORITY_HEADINGS = {
    "00": "600",
    "10": "601",
    "15": "607",
    "20": "602",
    "30": "605",
    "50": "606",
    "80": "608",
}
_AUTHORITY_NOTES = {"300": ("680", "i"), "330": ("680", "i"), "340": ("678", "a"), "810": ("670", "a")}


def is_unimarc(record: Record) -> bool:
    """By its fields, since its leader differs from MARC 21's only in ways that files get wrong."""
    if "\x1e245" in record.pack() or len(record.value("008")) >= 32:
        return False
    return bool(record.value("200", "a") or _GENERAL_DATA.match(record.value("100", "a"))) or (
        _is_authority(record) and record.first("152") is not None
    )


def as_marc21(record: Record) -> Record:
    """A UNIMARC record converted; any other as it is."""
    if not is_unimarc(record):
        return record
    record = record.with_fields(
        Field(tag, _NON_SORTING.sub("\x98\\1\x9c", text)) for tag, text in record.fields
    )
    if _is_authority(record):
        return _authority(record)
    leader = leader_of(record)
    fields = list(coded_fields(record, leader))
    language = fields[0].content[35:38]
    for field in record.fields:
        made, whole = _converted(field, record)
        fields += made if whole else [*made, _foreign(field)]
    return _in_order(leader, [_filed(field, fields, language) for field in _one_of_each(fields)])


def _is_authority(record: Record) -> bool:
    return record.leader[6] in "xyz"


def _in_order(leader: str, fields: list[Field]) -> Record:
    unique = [
        field for place, field in enumerate(fields) if field.tag == "852" or field not in fields[:place]
    ]
    return Record(leader, tuple(sorted(unique, key=lambda field: field.tag)))


def _foreign(field: Field) -> Field:
    head = [("2", "unimarc"), ("a", field.tag)]
    if field.is_control or not field.subfields:
        return Field.data("886", "1 " if field.is_control else "2 ", [*head, ("b", field.content)])
    indicators = field.indicators.replace(" ", "#")
    return Field.data("886", "2 ", [*head, ("b", indicators), *field.subfields])


def _converted(field: Field, record: Record) -> Converted:
    tag = field.tag
    if field.is_control:
        return ([field], True) if tag in ("001", "005") else ([], False)
    subfields = [(code, text.strip()) for code, text in field.subfields if text.strip()]
    if tag in ("101", "102"):
        return [], all(code in ("abcdehij" if tag == "101" else "a") for code, _text in subfields)
    if tag in _NAMES:
        return _name(field, subfields)
    if tag in table()["links"]["tags"]:
        return _link(field, subfields, record)
    if tag in table()["copies"]:
        return _copy(field), False
    if not (line := table()["fields"].get(tag)):
        return [], not field.content[2:].strip()
    target, indicators = line[:3], line[4:6].replace("#", " ")
    if tag == "610":
        terms = (re.split(r"\s+--\s+", text) for code, text in subfields if code == "a")
        keywords = [Field.data(target, indicators, [("a", " -- ".join(term))]) for term in terms]
        return keywords, len(keywords) == len(subfields)
    if target[0] == "6":
        return _subject(target, indicators, line[7:], subfields)
    made = rule(line[7:]).applied(_title_parts(subfields) if tag == "200" else subfields)
    if tag == "010":
        made = [
            (code, re.sub(r"(?<=\d)[- ](?=[\dXx])", "", text) if code in "az" else text)
            for code, text in made
        ]
    elif tag == "214" and field.indicators[1] in "1234":
        indicators = " " + {"1": "0"}.get(field.indicators[1], field.indicators[1])
    elif tag == "500" and field.indicators[1] == "1":
        target = "130"
    elif tag == "686" and not any(code == "a" for code, _text in made):
        return [], False
    return [Field.data(target, indicators, made)] if made else [], rule(line[7:]).knows(subfields)


def _title_parts(subfields: Subfields) -> Subfields:
    """In MARC 21 the title proper leads, and all that follows a statement of responsibility is part of it."""
    first = next((part for part in subfields if part[0] == "a"), None)
    if first is None:
        return []
    rest = [part for part in subfields if part is not first]
    statement = next((place for place, (code, _text) in enumerate(rest) if code in "fg"), len(rest))
    if not any(code in "acd" for code, _text in rest[statement:]):
        rest.sort(key=lambda part: part[0] in "fg")
    if lead := next((part for part in rest if part[0] in "fg"), None):
        rest[rest.index(lead)] = ("f", lead[1])
    return [("A", _FILES_HERE.sub("\x98\\1\x9c", first[1])), *rest]


def _name(field: Field, subfields: Subfields) -> Converted:
    kind = _NAMES[field.tag]
    if kind == "body" and field.indicators[0] == "1":
        kind = "meeting"
    ending = {"body": "10", "meeting": "11"}.get(kind, "00")
    if kind == "person":
        inverted = field.get("b").strip() or "," in field.get("a") or field.indicators[1] == "1"
        indicator = "1" if inverted else "0"
    else:
        indicator = "3" if kind == "family" else "1" if field.indicators[1] == "1" else "2"
    line = table()["names"][kind]
    # A name's parts are keyed in any order, and read in this one.
    order = "abdgcf" if kind == "person" else "a"
    parts = sorted(subfields, key=lambda part: order.index(part[0]) if part[0] in order else len(order))
    parts = [
        (code, f"({text.strip('()')})" if (kind, code) == ("person", "g") else text) for code, text in parts
    ]
    if field.tag[0] == "6":
        return _subject("6" + ending, indicator + "4", line, parts)
    made = rule(line).applied(parts)
    if not any(code == "a" for code, _text in made):
        return [], False
    for role in (text for code, text in subfields if code == "4"):
        if code := table()["relators"].get(role):
            made.append(("4", code))
        elif not role.isdigit():
            made.append(("j" if kind == "meeting" else "e", role))
    named = [
        part for part in parts if part[0] != "4" or (part[1].isdigit() and part[1] not in table()["relators"])
    ]
    tag = ("1" if field.tag[2] == "0" else "7") + ending
    return [Field.data(tag, indicator, made)], rule(line).knows(named)


def _subject(tag: str, indicators: str, line: str, subfields: Subfields) -> Converted:
    both = rule(line, table()["subjects"]["subdivisions"])
    # Sudoc puts an authority number before each term, so numbers are moved to the end.
    made = both.applied(sorted(subfields, key=lambda part: part[0].isdigit()))
    if not any(code == "a" for code, _text in made):
        return [], False
    source = next((text.lower() for code, text in subfields if code == "2"), "")
    made = [part for part in made if part[0] != "2"]
    if source:
        indicators = indicators[0] + _THESAURI.get(source, "7")
        made += [] if source in _THESAURI else [("2", source)]
    return [Field.data(tag, indicators, made)], both.knows(subfields)


def _link(field: Field, subfields: Subfields, record: Record) -> Converted:
    links = table()["links"]
    embedded = any(code == "1" and re.match(r"\d{3}", text) for code, text in subfields)
    parts = list(_unembedded(subfields)) if embedded else subfields
    parts.sort(key=lambda part: "atohiecndpsv".find(part[0]) % 13)
    made = rule(links["subfields"]).applied(parts)
    whole = not embedded and rule(links["subfields"]).knows(subfields)
    title = next((text for code, text in made if code == "t"), "").rstrip(".,")
    if not title:
        return [], False
    if field.tag == "410" and record.leader[7] != "s":
        if record.first("225"):
            return [], False
        series = [("a", title), *(part for part in parts if part[0] in "xv")]
        return [Field.data("490", "0 ", rule(table()["fields"]["225"][7:]).applied(series))], False
    target = links["tags"][field.tag]
    made = [("b" if code == "e" else code, text) for code, text in made]
    return [Field.data(target[:3], target[4:].replace("#", " "), made)], whole


def _unembedded(subfields: Subfields) -> Iterator[tuple[str, str]]:
    """A link may hold whole fields, each behind a $1, instead of subfields of its own."""
    codes = {
        "200": "at eo hh ii vv",
        "225": "at vv",
        "500": "at",
        "530": "at",
        "205": "ae",
        "210": "ac cn dd",
    }
    codes |= {"010": "ay", "011": "ax", "700": "aa ba", "710": "aa ba"}
    tag = ""
    name: list[str] = []
    for code, text in subfields:
        if code == "1":
            tag = text[:3]
            if tag == "001" and text[3:]:
                yield "0", text[3:]
        elif tag < "010":
            yield code, text
        elif target := next((pair[1] for pair in codes.get(tag, "").split() if pair[0] == code), ""):
            if target == "a":
                name.append(text.strip(" ,"))
            else:
                yield target, text
    if name:
        yield "a", ", ".join(name)


def _copy(field: Field) -> list[Field]:
    number, branch, call_number = (
        next(filter(None, (field.get(code).strip() for code in table()["copies"][field.tag][part])), "")
        for part in ("number", "branch", "call_number")
    )
    if not number and not call_number:
        return []
    if field.tag != "995":
        return [copy_field(Copy(number, branch, call_number))]
    flags = (("0", "withdrawn"), ("2", "lost"))
    status = next((name for code, name in flags if field.get(code).strip() == "1"), "")
    return [copy_field(Copy(number, branch, call_number, number, status=status))]


def _one_of_each(fields: list[Field]) -> Iterator[Field]:
    """UNIMARC repeats a title in a second script, and files do give a record two main entries."""
    seen = set()
    # An author is the main entry sooner than a uniform title.
    for field in sorted(fields, key=lambda field: field.tag == "130"):
        group = "1XX" if field.tag[0] == "1" else field.tag
        if group == "1XX" and group in seen:
            field = Field("7" + field.tag[1:], field.content)
        elif group == "245" and group in seen:
            field = Field.data("246", "31", [part for part in field.subfields if part[0] != "c"])
        seen.add(group)
        yield field


def _filed(field: Field, fields: list[Field], language: str) -> Field:
    """Non-sorting marks become the title's indicator. A heading keeps them, having no other way to say so."""
    if field.tag == "245":
        marked = re.match("\x98([^\x9c]*)\x9c( *)", field.get("a"))
        skipped = len(marked[1] + marked[2]) if marked else nonfiling_count(field.get("a"), language)
        traced = any(other.tag[0] == "1" for other in fields)
        field = field.with_indicators(f"{traced:d}{skipped if skipped <= 9 else 0}")
        field = Field("245", field.content + "." * field.content[-1].isalnum() * _may_close(field.content))
        if skipped > 9:
            return field
    heading = field.tag[0] in "167" and field.tag < "760"
    return field if heading or field.tag == "886" else Field(field.tag, without_marks(field.content))


def _may_close(text: str) -> bool:
    """A final point after a single letter would pass for that of an initial."""
    return text[-2].isalnum()


def _authority(record: Record) -> Record:
    fixed = f"{date_entered(record)}|| a||||a|||          || |||     d"
    fields = [Field.control("008", fixed)]
    for field in record.fields:
        made: list[Field] = []
        whole = False
        if field.tag[0] in "245" and (like := _AUTHORITY_HEADINGS.get(field.tag[1:])):
            made, whole = _converted(Field(like, field.content), record)
            level = "1" if field.tag[0] == "2" else field.tag[0]
            relation = [("w", code) for code in field.get("5")[:1] if code in "gh" and level == "5"]
            made = [
                Field.data(level + new.tag[1:], new.indicators[0], [*relation, *_terms(new)]) for new in made
            ]
        elif field.tag in _AUTHORITY_NOTES and field.get("a"):
            tag, code = _AUTHORITY_NOTES[field.tag]
            made, whole = [Field.data(tag, "  ", [(code, field.get("a"))])], len(field.subfields) == 1
        elif field.tag in ("001", "005"):
            made, whole = [field], True
        fields += made if whole else [*made, _foreign(field)]
    headings = [field for field in fields if field.tag[0] == "1"]
    fields = [
        Field("4" + f.tag[1:], f.content) if f in headings[1:] and f != headings[0] else f for f in fields
    ]
    return _in_order("00000nz  a2200000n  4500", fields)


def _terms(field: Field) -> Subfields:
    return [(code, text) for code, text in field.subfields if not code.isdigit()]

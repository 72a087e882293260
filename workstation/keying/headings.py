"""One typed line as a whole MARC field: a name, a subject, a series, or subfields spelt out."""

import re
from functools import cache

from workstation.profile.worksheet import WorksheetField
from workstation.record.marc import Field
from workstation.record.text import fold, printable, trim
lazy from workstation.keying.gazetteer import cities
lazy from workstation.keying.punctuation import Part, field_of, parts_of
lazy from workstation.keying.terms import tables
lazy from workstation.profile.codes import code_list
lazy from workstation.record.authority import is_period, main_subfields, split_terms
lazy from workstation.record.headings import SUBDIVISION_CODES, heading_of, kind_of
lazy from workstation.record.names import is_body, is_person, parse_name

_MEETING = re.compile(
    r"(?P<a>.+?)(?: \((?:(?P<n>[^:()]+) : )?(?P<d>\d{4}[^:()]*?)(?: : (?P<c>.+))?\))?", re.DOTALL
)
_SUBFIELD_CODE = re.compile(r"(?:^|\s)\$([a-z0-9])")
_NAME_CODES = {"person": "abcdq", "body": "abcdn", "meeting": "acdenq"}


def line_of(form: str, field: Field) -> str:
    """What a worksheet shows for this field."""
    if form == "subfields":
        return printable(" ".join(f"${code} {value}" for code, value in field.subfields))
    if form == "series":
        title = " ".join(value.strip() for value in field.values("anp"))
        # A point before the semicolon is an abbreviation's.
        title = title.removesuffix(" ;") if title.endswith(". ;") and field.get("v") else trim(title)
        return printable(" ; ".join(filter(None, (title, trim(field.get("v"))))))
    heading = heading_of(field)
    return printable(heading.text) if heading else ""


def typed_subfields(field: WorksheetField, line: str) -> list[tuple[str, str]]:
    """`$a Lima $b spa`. What comes before any code goes in the first subfield that the field allows."""
    opening, *rest = _SUBFIELD_CODE.split(line)
    given = [((field.subfields or "a")[0], opening)] if opening.strip(" $") else []
    return [(code, value.strip()) for code, value in (*given, *zip(rest[::2], rest[1::2], strict=True))]


def field_from(
    field: WorksheetField, tag: str, line: str, old: Field | None, established: Field | None, marks: bool
) -> Field:
    """The field for a typed line. What `old` says beyond its line, such as a role or a link, is kept."""
    if field.form == "subfields":
        subfields = [subfield for subfield in typed_subfields(field, line) if subfield[1]]
        return Field.data(old.tag if old else tag, old.indicators if old else field.indicators, subfields)
    if field.form == "subject":
        return _subject(field, tag, line, old, established, marks)
    if field.form == "series":
        title, _mark, number = re.sub(r" ?; ?(?=[^;]*$)", "\n", line).partition("\n")
        parts = _kept_around([*_divided_like(old, "anp", title), Part("v", number)], old, "anpv")
        parts.sort(key=lambda part: (part.code != "6", part.code.isdigit(), part.code == "v"))
        return field_of(old.tag if old else tag, old.indicators if old else field.indicators, parts, marks)
    if established:
        tag = tag[0] + established.tag[1:] if kind_of(established.tag) in _NAME_CODES else tag
        indicator, parts = established.indicators[0], _heading_parts(established)
    else:
        indicator, parts = _name(kind_of(tag), line, old)
    return field_of(tag, indicator + " ", _kept_around(parts, old, _NAME_CODES.get(kind_of(tag), "a")), marks)


def _heading_parts(field: Field) -> list[Part]:
    return [
        Part(part.code, part.text)
        for part in parts_of(field)
        if part.code.isalpha() and part.code not in "iw"
    ]


def _kept_around(parts: list[Part], old: Field | None, shown: str) -> list[Part]:
    parts = [part for part in parts if part.text]
    if old is None:
        return parts
    codes = shown + "".join(part.code for part in parts)
    rest = [Part(part.code, part.text) for part in parts_of(old) if part.code not in codes]
    return [p for p in rest if p.code in "368i"] + parts + [p for p in rest if p.code not in "368i"]


def _divided_like(old: Field | None, codes: str, line: str) -> list[Part]:
    """What was not retyped, at either end of the line, keeps its codes."""
    known = [Part(p.code, p.text) for p in parts_of(old) if p.code in codes and p.text] if old else []
    head: list[Part] = []
    tail: list[Part] = []
    while known[1:] and line.endswith(" " + known[-1].text):
        tail.insert(0, known.pop())
        line = trim(line.removesuffix(tail[0].text))
    while known[1:] and (found := re.match(re.escape(known[0].text) + "[.,]? ", line)):
        head.append(known.pop(0))
        line = line[found.end() :]
    return [*head, Part(known[0].code if known else "a", line), *tail]


def _name(kind: str, line: str, old: Field | None) -> tuple[str, list[Part]]:
    """The first indicator and the subfields. The end of the line that was not retyped keeps its codes."""
    line = trim(line) or line
    tail: list[Part] = []
    known = [part for part in parts_of(old) if part.code in _NAME_CODES.get(kind, "")] if old else []
    while kind != "meeting" and known[1:] and line.endswith(" " + known[-1].text):
        part = known.pop()
        tail.insert(0, Part(part.code, part.text))
        line = trim(line.removesuffix(part.text))
    if kind == "meeting":
        found = _MEETING.fullmatch(line)
        return "2", [Part(code, text) for code, text in (found.groupdict() if found else {}).items() if text]
    parts = [Part(code, text) for code, text in main_subfields(kind, line)]
    if kind == "body":
        name = trim(parts[0].text)
        indicator = old.indicators[0] if old else "1" if fold(name) in _place_names("countries") else "2"
    else:
        indicator = "3" if old and old.indicators[0] == "3" else parse_name(line).indicator
    return indicator, parts + tail


def _subject(
    field: WorksheetField, tag: str, line: str, old: Field | None, established: Field | None, marks: bool
) -> Field:
    main, *subdivisions = split_terms(line) or [line]
    indicators = field.indicators
    if established:
        tag = tag[0] + established.tag[1:]
        parts = _heading_parts(established)
        own_list = established.tag[0] != "6" or established.indicators[1] == " "
        indicators = established.indicators[0] + indicators[1] if own_list else established.indicators
        parts += [Part("2", source) for source in established.values("2") if not own_list]
        if old is None or old.tag != tag:
            return field_of(tag, indicators, parts, marks)
        kept = _kept_around(parts, old, "abcdnqt2" + SUBDIVISION_CODES)
        return field_of(tag, indicators, kept, marks)
    old_parts = parts_of(old) if old else []
    old_heading = heading_of(old) if old else None
    if old:
        tag, indicators = old.tag, old.indicators
    else:
        tag = subject_tag(tag, main)
    shown = "".join(part.code for part in old_parts if part.code.isalpha() and part.code != "e")
    if old_heading and old_heading.terms[0] == main:
        ends = (i for i, part in enumerate(old_parts) if i and part.code in SUBDIVISION_CODES + "a")
        parts = [Part(p.code, p.text) for p in old_parts[: next(ends, None)] if p.code in shown]
    elif old and old.get("t"):
        parts = _divided_like(old, re.sub(f"[{SUBDIVISION_CODES}]", "", shown), main)
    elif kind_of(tag) in _NAME_CODES:
        first, parts = _name(kind_of(tag), main, old)
        indicators = indicators if old else first + indicators[1]
    else:
        parts = [Part("a", main)]
    codes = {fold(part.text): part.code for part in old_parts if part.code in SUBDIVISION_CODES}
    for term in subdivisions:
        parts.append(Part("a" if tag == "653" else codes.get(fold(term)) or _subdivision_code(term), term))
    return field_of(tag, indicators, _kept_around(parts, old, shown), marks)


def subject_tag(tag: str, heading: str) -> str:
    """The tag of a descriptor that is not on file, where its words tell a person, a body or a place."""
    main = (split_terms(heading) or [heading])[0]
    if tag != "650":
        return tag
    if is_person(main):
        return "600"
    # `Bancos` and `Iglesia y Estado` are topics, and a heading in capitals does not tell.
    capitalised = [word for word in main.split() if word.istitle()]
    if is_body(main) and len(main.split()) > 2 and capitalised[1:] and not {"y", "and"} & set(main.split()):
        return "610"
    return "651" if _is_place(main) else tag


def _is_place(term: str) -> bool:
    """`Lima`, or `Lima (Perú)`."""
    names = [fold(name) for name in term.split("(")]
    return all(name in _place_names("areas") or name in cities() for name in names)


def _subdivision_code(term: str) -> str:
    if is_period(term) or re.search(r", [0-9]{3,4}-([0-9]{2,4})?$", term):
        return "y"
    if fold(term) in tables("terms")["words"]["forms"]:
        return "v"
    return "z" if _is_place(term) else "x"


@cache
def _place_names(code_list_name: str) -> frozenset[str]:
    """Places on earth; the sun and the planets have codes too, but their names are everyday topics."""
    codes = code_list(code_list_name).values()
    earthly = (code for code in codes if code_list_name == "countries" or code.code[0] not in "xz")
    return frozenset(fold(name) for code in earthly for name in (code.en, code.es))

"""Making a MARC 21 record from values with roles. The same values always make the same record."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from workstation.checks.articles import nonfiling_count
from workstation.checks.finding import Finding
from workstation.formats.mapping import values
from workstation.formats.mapping.marc_columns import marc_fields
from workstation.formats.mapping.names import names_in
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement, document_type_named, marc_place
from workstation.formats.marc.mending import mended_leader
from workstation.formats.reading import DamageError, repair
from workstation.language import M_
from workstation.record.copies import Copy, copy_field
from workstation.record.marc import Field, Record
from workstation.record.names import Name, parse_name
from workstation.record.text import trim

LOCAL_TAG = "590"
# 008 must have a date of entry. Today's would make a file's records differ from one import to the next.
UNKNOWN_DATE_ENTERED = "000101"
_LEVELS = {"article": "ab", "book-part": "aa", "conference-paper": "aa", "serial": "as", "handout": "tm"}
_SEPARATORS = re.compile(r"\s*[;|\n]\s*")
_PLAIN = (
    ("other_title", "246", "3 ", "a"), ("edition", "250", "  ", "a"), ("report_number", "088", "  ", "a"),
    ("note", "500", "  ", "a"), ("abstract", "520", "  ", "a"),
)  # fmt: skip

Subfields = Iterable[tuple[str, str]]


class _Given:
    """The statements not yet used. Whatever is left at the end is kept in local notes."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.left: dict[str, list[Statement]] = {}
        for statement in statements:
            self.left.setdefault(statement.role, []).append(statement)

    def peek(self, role: str) -> str:
        return " ".join(self.left[role][0].text.split()) if self.left.get(role) else ""

    def one(self, role: str) -> str:
        if text := self.peek(role):
            del self.left[role][0]
        return text

    def all(self, role: str) -> list[str]:
        return [statement.text for statement in self.left.pop(role, ())]

    def several(self, role: str) -> list[str]:
        return [part for text in self.all(role) for part in _SEPARATORS.split(text) if part]


def build_record(statements: Iterable[Statement], repairs: list[Finding]) -> Record:
    tidied = [
        Statement(role, text if role in ("008", "LDR") else clean, label)
        for role, text, label in statements
        if role != IGNORE and (clean := values.tidy(text, repairs))
        if role in ("title", LOCAL) or not values.is_no_value(clean)
    ]
    if not tidied:
        raise DamageError(M_("The record has no fields."))
    coded = [(place, statement.text) for statement in tidied if (place := marc_place(statement.role))]
    given = _Given(statement for statement in tidied if not marc_place(statement.role))
    fields = marc_fields((place, text) for place, text in coded if place.tag != "LDR")
    as_given = Record(fields=tuple(fields))

    kind = _document_type(given, as_given)
    date, year = values.date_of(given.one("year"), repairs)
    year = year or values.date_of(as_given.value("260", "c") or as_given.value("264", "c"), [])[1]
    # A second date is the same one in another form, unless it names another year.
    given.left["year"] = [other for other in given.left.get("year", []) if not year or year not in other.text]
    languages = _languages(given) or values.language_codes(as_given.value("041", "a")[:3])
    if not as_given.first("008"):
        fields.append(_fixed_data(kind, year, _country(given), languages))
    if len(languages) > 1:
        fields.append(_field("041", "  ", (("a", code) for code in languages)))
    if not as_given.first("001"):
        fields.append(Field.control("001", values.whole_number(given.one("id"))))
    if not as_given.first("245"):
        fields.append(_title(given))
    fields += _names(given, kind, bool(as_given.first("100", "110", "111")), repairs)
    fields += _thesis(given, kind, date)
    fields += (
        _host(given, date, repairs) if given.peek("journal") or given.peek("host") else _whole(given, date)
    )
    fields += _numbers(given, repairs)
    fields += (_field(t, i, [(c, " ".join(x.split()))]) for role, t, i, c in _PLAIN for x in given.all(role))
    fields += _subjects(given)
    fields += _copies(given)
    for role, text, label in (statement for left in given.left.values() for statement in left):
        fields.append(_field(LOCAL_TAG, "  ", [("a", f"{label or role}: {' '.join(text.split())}")]))

    fields = [field for field in dict.fromkeys(fields) if field.content[0 if field.is_control else 2 :]]
    leader = next((re.sub(r"[\\#^]", " ", text) for place, text in coded if place.tag == "LDR"), None)
    leader = mended_leader(leader, repairs) if leader else f"00000n{_LEVELS.get(kind, 'am')} a22000003i 4500"
    record = Record(leader, tuple(sorted(fields, key=lambda field: field.tag)))
    return with_title_indicators(
        record, languages[0] if languages else record.value("008")[35:38].strip("| ")
    )


def with_title_indicators(record: Record, language: str) -> Record:
    """Derive those of 245 where they are blank."""
    title = record.first("245")
    if title is None or " " not in title.indicators:
        return record
    traced, skipped = title.indicators[0], title.indicators[1]
    traced = traced.strip() or ("1" if record.first("100", "110", "111", "130") else "0")
    skipped = skipped.strip() or str(min(nonfiling_count(title.get("a"), language.replace("und", "")), 9))
    return record.replacing(record.fields.index(title), title.with_indicators(traced + skipped))


def _field(tag: str, indicators: str, subfields: Subfields) -> Field:
    return Field.data(tag, indicators, [(code, text) for code, text in subfields if text])


def _punctuated(tag: str, indicators: str, parts: Iterable[tuple[str, str, str]]) -> Field:
    """Each part is the ISBD mark that goes before it, its code and its text."""
    subfields: list[tuple[str, str]] = []
    for mark, code, text in parts:
        if text and subfields and not subfields[-1][1].endswith(mark.strip()):
            subfields[-1] = (subfields[-1][0], subfields[-1][1] + mark)
        if text:
            subfields.append((code, text))
    return _field(tag, indicators, subfields)


def _closed(field: Field) -> Field:
    """With a final point, unless it would be taken for that of an initial or an abbreviation."""
    last = field.content[-12:]
    return (
        Field(field.tag, field.content + ".")
        if last[-1].isalnum() and not trim(last + ".").endswith(".")
        else field
    )


def _document_type(given: _Given, as_given: Record) -> str:
    if kind := document_type_named(given.peek("type")):
        given.one("type")
        return kind
    if given.peek("journal") or given.peek("host") or as_given.first("773"):
        return (
            "conference-paper" if given.peek("meeting") else "book-part" if given.peek("host") else "article"
        )
    return "thesis" if given.peek("thesis") or given.peek("institution") else "book"


def _languages(given: _Given) -> list[str]:
    codes = []
    while given.peek("language") and (found := values.language_codes(given.peek("language"))):
        given.one("language")
        codes += found
    return list(dict.fromkeys(codes))


def _country(given: _Given) -> str:
    if code := given.peek("country") and values.country_code(given.peek("country")):
        given.one("country")
    return code


def _fixed_data(kind: str, year: str, country: str, languages: list[str]) -> Field:
    dates = f"s{year}    " if year else "nuuuuuuuu"
    if kind == "serial":
        dates = f"u{year or 'uuuu'}uuuu"
    contents = {"thesis": "m   ", "report": "t   "}.get(kind, "||||")
    meeting = "1" if kind.startswith("conference") else "|"
    language = languages[0] if languages else "und"
    material = f"||||||{contents}|{meeting}|| ||" if kind != "serial" else "|| |||||||||   ||"
    return Field.control("008", f"{UNKNOWN_DATE_ENTERED}{dates}{country or 'xx':3}{material}{language} d")


def _title(given: _Given) -> Field:
    if not given.peek("title"):
        return Field("245", "")
    parts = (("", "a", "title"), (" :", "b", "subtitle"), (" /", "c", "responsibility"))
    return _closed(_punctuated("245", "  ", [(mark, code, given.one(role)) for mark, code, role in parts]))


def _names(given: _Given, kind: str, has_main: bool, repairs: list[Finding]) -> Iterator[Field]:
    parted = zip_longest(given.all("surname"), given.all("forename"), fillvalue="")
    authors = [(parse_name(", ".join(filter(None, name))), "") for name in parted]
    authors += [named for text in given.all("author") for named in names_in(text)]
    authors += [(Name(text, "body"), "") for text in given.several("body")]
    for role in ("editor", "translator"):
        authors += [(name, role) for text in given.all(role) for name, _role in names_in(text)]
    for name, role in dict.fromkeys(authors):
        main = not has_main and not role
        has_main |= main
        tag = ("1" if main else "7") + ("10" if name.kind == "body" else "00")
        if name.guessed:
            message = M_("A name in direct order was entered as {name}.", name=name.text)
            repairs.append(repair("name-inverted", message, tag))
        parts = [("", code, text) for code, text in name.subfields]
        yield _punctuated(tag, name.indicator + " ", [*parts, (",", "e", role)])
    for meeting in given.several("meeting"):
        yield _field("111" if kind == "conference" and not has_main else "711", "2 ", [("a", meeting)])
        has_main = True


def _thesis(given: _Given, kind: str, date: str) -> Iterator[Field]:
    degree, institution = given.one("thesis"), given.one("institution")
    if institution:
        yield _field("502", "  ", [("b", degree), ("c", institution), ("d", date)])
    elif degree:
        yield _field("502", "  ", [("a", degree)])


def _imprint(given: _Given, date: str) -> Field:
    places = [(" ;", "a", place) for place in given.several("place")]
    publishers = [(" :", "b", " ".join(publisher.split())) for publisher in given.all("publisher")]
    return _closed(_punctuated("260", "  ", [*places, *publishers, (",", "c", date)]))


def _series(given: _Given, numbering: str = "") -> Iterator[Field]:
    for text in given.all("series"):
        title, _mark, number = " ".join(text.split()).partition(" ; ")
        yield _punctuated("490", "0 ", [("", "a", title), (" ;", "v", number or numbering)])


def _extent(text: str) -> Field:
    text = values.whole_number(text)
    return _field("300", "  ", [("a", f"{text} p." if re.fullmatch(r"[\d-]+", text) else text)])


def _whole(given: _Given, date: str) -> Iterator[Field]:
    yield _imprint(given, date)
    yield _extent(given.one("extent") or given.one("pages"))
    yield from _series(given, given.one("volume") or given.one("issue") if given.peek("series") else "")


def _numbering(given: _Given) -> str:
    """`Vol. 3, no. 2, p. 1-5`. A value that has a caption of its own keeps it."""
    parts = []
    for caption, role in (("Vol.", "volume"), ("no.", "issue"), ("p.", "pages")):
        if text := values.whole_number(given.one(role)):
            parts.append(text if re.match(r"[^\W\d]+[. ]", text) else f"{caption} {text}")
    return ", ".join(parts)


def _issns(given: _Given) -> list[str]:
    listed = (issn.strip() for text in given.several("issn") for issn in text.split(","))
    return [re.sub(r"^(\d{4})(\d{3}[\dXx])$", r"\1-\2", issn) for issn in listed]


def _host(given: _Given, date: str, repairs: list[Finding]) -> Iterator[Field]:
    subfields = [
        ("7", "nnam" if given.peek("host") else "nnas"),
        ("a", "; ".join(given.all("host_author"))),
        ("t", given.one("host") or given.one("journal")),
        ("g", _numbering(given)),
    ]
    given.left.setdefault("series", []).extend(given.left.pop("journal", []))
    # The numbers are those of the whole: two chapters of one book are not the same work.
    issn, *others = _issns(given) or [""]
    subfields += [("x", issn), *(("o", f"ISSN {other}") for other in others if other)]
    if isbns := values.isbn_fields(given.peek("isbn"), repairs):
        given.one("isbn")
        subfields += [("z", field.subfields[0][1]) for field in isbns]
    yield _field("773", "0 ", subfields)
    yield _imprint(given, date)
    yield _extent(given.one("extent"))
    yield from _series(given)


def _numbers(given: _Given, repairs: list[Finding]) -> Iterator[Field]:
    unread = []
    for statement in given.left.pop("isbn", ()):
        yield from (fields := values.isbn_fields(statement.text, repairs))
        unread += [] if fields else [statement]
    given.left["isbn"] = unread
    yield from (_field("022", "  ", [("a", issn)]) for issn in _issns(given))
    for doi in given.all("doi"):
        yield _field(
            "024", "7 ", [("a", re.sub(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", "", doi)), ("2", "doi")]
        )
    for text in given.all("url"):
        yield from (_field("856", "4 ", [("u", url)]) for url in re.split(r"[\s;|]+(?=\w+://)", text))


def _subjects(given: _Given) -> Iterator[Field]:
    for role, tag in (("descriptor", "650"), ("keyword", "650"), ("place_subject", "651")):
        for text in given.all(role):
            # CDS/ISIS marks each term as <term>. A comma parts keywords, but may stand inside a descriptor.
            text = re.sub(r">\s*<", ";", text[1:-1]) if text[0] + text[-1] == "<>" else text
            by_comma = role == "keyword" and not _SEPARATORS.search(text)
            for heading in re.split(r",\s*" if by_comma else r"\s*[;|\n]\s*| / ", text):
                terms = list(filter(None, re.split(r"\s*--\s*| — ", heading.strip())))
                yield _field(tag, " 4", [("x" if place else "a", term) for place, term in enumerate(terms)])


def _copies(given: _Given) -> Iterator[Field]:
    def listed(role: str, separators: str) -> list[str]:
        return [
            values.whole_number(part.strip())
            for text in given.all(role)
            for part in re.split(separators, text)
        ]

    numbers, barcodes = listed("inventory", r"[;|\n]|, "), listed("barcode", r"[;|\n]|, ")
    branches, marks = listed("branch", r"[;|\n]"), listed("call_number", r"[;|]")
    marks = [" ".join(mark.split()) for mark in marks]
    count = max(len(numbers), len(barcodes), len(branches))
    if len(marks) != count or not count:
        marks = [" ".join(marks)] * max(count, 1)
    if not count:
        yield _field("099", "  ", [("a", marks[0])])
        return
    branches *= count if len(branches) == 1 else 1
    for number, branch, mark, barcode in zip_longest(numbers, branches, marks, barcodes, fillvalue=""):
        yield copy_field(Copy(number, branch, mark, barcode))

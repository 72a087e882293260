"""Making a MARC 21 record from values with roles. The same values always make the same record."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from workstation.checks.articles import nonfiling_count
from workstation.checks.finding import Finding
from workstation.formats.mapping import values
from workstation.formats.mapping.copy_fields import copy_fields
from workstation.formats.mapping.given import Given
from workstation.formats.mapping.marc_columns import marc_fields
from workstation.formats.mapping.names import Named, names_in
from workstation.formats.mapping.roles import (
    IGNORE,
    LOCAL,
    NAME_ROLES,
    Statement,
    document_type_named,
    marc_place,
)
from workstation.formats.marc.mending import mended_leader
from workstation.formats.reading import DamageError, doubt, repair
from workstation.language import M_
from workstation.record.marc import Field, Record
from workstation.record.names import Name, listed, parse_name
from workstation.record.text import fold, trim

LOCAL_TAG = "590"
# 008 must have a date of entry. Today's would make a file's records differ from one import to the next.
UNKNOWN_DATE_ENTERED = "000101"
_PARTS = {"article": "ab", "book-part": "aa", "conference-paper": "aa"}
_MATERIALS = {"video": "gm", "sound": "jm", "map": "em", "score": "cm", "electronic": "mm"}
_LEVELS = _PARTS | _MATERIALS | {"serial": "as", "handout": "tm"}
_ISSN = re.compile(r"\d{4}-\d{3}[\dXx]")
_PLAIN = (
    ("other_title", "246", "3 ", "a"), ("edition", "250", "  ", "a"), ("report_number", "088", "  ", "a"),
    ("note", "500", "  ", "a"), ("abstract", "520", "  ", "a"),
)  # fmt: skip

Subfields = Iterable[tuple[str, str]]


def build_record(
    statements: Iterable[Statement], repairs: list[Finding], other_copies: Iterable[Iterable[Statement]] = ()
) -> Record:
    """`other_copies` has what further rows of the same title say of their copies."""
    tidied = _tidied(statements, repairs)
    if not tidied:
        raise DamageError(M_("The record has no fields."))
    coded = [(place, statement.text) for statement in tidied if (place := marc_place(statement.role))]
    given = Given(statement for statement in tidied if not marc_place(statement.role))
    fields = marc_fields((place, text) for place, text in coded if place.tag != "LDR")
    as_given = Record(fields=tuple(fields))

    kind = _document_type(given, as_given)
    _place_source(given, kind)
    date, year = _date(given, as_given, repairs)
    languages = _languages(given) or values.language_codes(as_given.value("041", "a")[:3])
    if not as_given.first("008"):
        fields.append(_fixed_data(kind, year, _country(given), languages))
    if len(languages) > 1:
        fields.append(_field("041", "  ", (("a", code) for code in languages)))
    if not as_given.first("001"):
        fields.append(Field.control("001", values.whole_number(given.one("id"))))
    if not as_given.first("245"):
        fields.append(_title(given, kind))
    fields += _names(given, kind, bool(as_given.first("100", "110", "111")), repairs)
    fields += _thesis(given, kind, date)
    fields += (
        _host(given, date, repairs) if given.peek("journal") or given.peek("host") else _whole(given, date)
    )
    fields += _numbers(given, repairs)
    fields += (
        _field(tag, indicators, [(code, values.whole_number(" ".join(text.split())))])
        for role, tag, indicators, code in _PLAIN
        for text in given.all(role)
    )
    fields += _subjects(given)
    rows = [given, *(Given(_tidied(row, repairs)) for row in other_copies)]
    fields += copy_fields(rows)
    for role, text, label, *_rest in (one for row in rows for left in row.left.values() for one in left):
        fields.append(_field(LOCAL_TAG, "  ", [("a", f"{label or role}: {' '.join(text.split())}")]))

    fields = [field for field in dict.fromkeys(fields) if field.content[0 if field.is_control else 2 :]]
    leader = next((re.sub(r"[\\#^]", " ", text) for place, text in coded if place.tag == "LDR"), None)
    leader = mended_leader(leader, repairs) if leader else f"00000n{_LEVELS.get(kind, 'am')} a22000003i 4500"
    record = Record(leader, tuple(sorted(fields, key=lambda field: field.tag)))
    return with_title_indicators(
        record, languages[0] if languages else record.value("008")[35:38].strip("| ")
    )


def _tidied(statements: Iterable[Statement], repairs: list[Finding]) -> list[Statement]:
    return [
        given if given.role in ("008", "LDR") or clean == given.text else given._replace(text=clean)
        for given in statements
        if given.role != IGNORE and (clean := values.tidy(given.text, repairs))
        if given.role in ("title", LOCAL) or not values.is_no_value(clean)
    ]


def _date(given: Given, as_given: Record, repairs: list[Finding]) -> tuple[str, str]:
    # Beside a plain year, a whole date is the same one in another form or the day the book was bought.
    given.left.get("year", []).sort(key=lambda statement: not re.fullmatch(r"\d{4}(?:\.0)?", statement.text))
    date, year = values.date_of(given.one("year"), repairs)
    year = year or values.date_of(as_given.value("260", "c") or as_given.value("264", "c"), [])[1]
    given.left["year"] = [other for other in given.take("year") if not year or year not in other.text]
    return date, year


def _place_source(given: Given, kind: str) -> None:
    """Databases have one column for a journal and a book, and give a chapter the editors of its book."""
    if given.peek("first_page") or given.peek("last_page"):
        ends = dict.fromkeys(values.whole_number(given.one(role)) for role in ("first_page", "last_page"))
        given.left.setdefault("pages", []).append(Statement("pages", "-".join(filter(None, ends))))
    if not given.peek("source"):
        return
    if kind in _PARTS:
        given.move("source", "journal" if kind == "article" else "host")
        given.move("editor", "host_author")
    elif fold(given.peek("source")) == fold(given.peek("title")):
        given.one("source")
    elif kind in ("book", "conference", "report"):
        given.move("source", "series")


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


def _document_type(given: Given, as_given: Record) -> str:
    if kind := document_type_named(given.peek("type")):
        given.one("type")
        return kind
    if given.peek("journal") or given.peek("host") or given.peek("source") or as_given.first("773"):
        return (
            "conference-paper" if given.peek("meeting") else "book-part" if given.peek("host") else "article"
        )
    return "thesis" if given.peek("thesis") or given.peek("institution") else "book"


def _languages(given: Given) -> list[str]:
    codes = []
    while given.peek("language") and (found := values.language_codes(given.peek("language"))):
        given.one("language")
        codes += found
    return list(dict.fromkeys(codes))


def _country(given: Given) -> str:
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
    material = "|" * 17 if kind in _MATERIALS else material
    return Field.control("008", f"{UNKNOWN_DATE_ENTERED}{dates}{country or 'xx':3}{material}{language} d")


def _title(given: Given, kind: str) -> Field:
    if not given.peek("title"):
        return Field("245", "")
    elsewhere = kind in _PARTS or any(map(given.peek, ("journal", "host")))
    in_series = given.peek("series") and not given.peek("series_number")
    volume = "" if elsewhere or in_series else values.whole_number(given.one("volume")).lstrip("0")
    parts = [
        # Library systems keep the mark that stood before the next subfield.
        ("", "a", re.sub(" [:/]$", "", given.one("title"))),
        (".", "n", f"Vol. {volume}" if re.fullmatch(r"[\dIVXL]+", volume) else volume),
        (" :", "b", given.one("subtitle")),
        (" /", "c", given.one("responsibility")),
    ]
    return _closed(_punctuated("245", "  ", parts))


def _people(given: Given) -> Iterator[Named]:
    for name in zip_longest(given.all("surname"), given.all("forename"), fillvalue=""):
        yield Named(parse_name(", ".join(filter(None, name))))
    for role in NAME_ROLES:
        for statement in given.take(role):
            relator = "" if fold(statement.relator) in listed("authors") else statement.relator.lower()
            for named in names_in(statement.text, statement.style):
                yield named._replace(role=role if role != "author" else relator or named.role)
        if role == "author":
            yield from (Named(Name(text, "body")) for text in given.several("body"))


def _names(given: Given, kind: str, has_main: bool, repairs: list[Finding]) -> Iterator[Field]:
    for name, role, unsettled in dict.fromkeys(_people(given)):
        main = not has_main and not role
        has_main |= main
        tag = ("1" if main else "7") + ("10" if name.kind == "body" else "00")
        if unsettled:
            message = M_("It is not clear how many people “{names}” are. Check the authors.", names=unsettled)
            repairs.append(doubt("names-unclear", message))
        elif name.guessed:
            message = M_("A name in direct order was entered as {name}.", name=name.text)
            repairs.append(repair("name-inverted", message, tag))
        parts = [("", code, text) for code, text in name.subfields]
        yield _punctuated(tag, name.indicator + " ", [*parts, (",", "e", role)])
    for meeting in given.several("meeting"):
        yield _field("111" if kind == "conference" and not has_main else "711", "2 ", [("a", meeting)])
        has_main = True


def _thesis(given: Given, kind: str, date: str) -> Iterator[Field]:
    degree, institution = given.one("thesis"), given.one("institution")
    if institution:
        yield _field("502", "  ", [("b", degree), ("c", institution), ("d", date)])
    elif degree:
        yield _field("502", "  ", [("a", degree)])


def _imprint(given: Given, date: str) -> Field:
    places = [(" ;", "a", place) for place in given.several("place")]
    publishers = [(" :", "b", " ".join(publisher.split())) for publisher in given.all("publisher")]
    return _closed(_punctuated("260", "  ", [*places, *publishers, (",", "c", date)]))


def _series(given: Given, numbering: str = "") -> Iterator[Field]:
    numbering = values.whole_number(given.one("series_number")) or numbering if given.peek("series") else ""
    for text in given.all("series"):
        title, _mark, number = " ".join(text.split()).partition(" ; ")
        yield _punctuated("490", "0 ", [("", "a", title), (" ;", "v", number or numbering)])


def _extent(text: str) -> Field:
    text = values.whole_number(text)
    return _field("300", "  ", [("a", f"{text} p." if re.fullmatch(r"[\d-]+", text) else text)])


def _whole(given: Given, date: str) -> Iterator[Field]:
    yield _imprint(given, date)
    yield _extent(given.one("extent") or given.one("pages"))
    yield from _series(given, given.one("volume") or given.one("issue") if given.peek("series") else "")


def _numbering(given: Given) -> str:
    """`Vol. 3, no. 2, p. 1-5`. A value that has a caption of its own keeps it."""
    parts = []
    for caption, role in (("Vol.", "volume"), ("no.", "issue"), ("p.", "pages")):
        if text := values.whole_number(given.one(role)):
            parts.append(text if re.match(r"[^\W\d]+[. ]", text) else f"{caption} {text}")
    return ", ".join(parts)


def _issns(given: Given) -> list[str]:
    if _ISSN.fullmatch(given.peek("isbn")):
        given.left.setdefault("issn", []).append(given.left["isbn"].pop(0))
    every = (issn for text in given.all("issn") for issn in values.parted(text, r"[;|,\n]") if issn)
    # A spreadsheet drops the zeros of an ISSN that has no hyphen.
    whole = (issn.zfill(8) if re.fullmatch(r"\d{5,7}", issn) else issn for issn in every)
    return list(dict.fromkeys(re.sub(r"^(\d{4})(\d{3}[\dXx])$", r"\1-\2", issn) for issn in whole))


def _host(given: Given, date: str, repairs: list[Finding]) -> Iterator[Field]:
    subfields = [
        ("7", "nnam" if given.peek("host") else "nnas"),
        ("a", "; ".join(given.all("host_author"))),
        ("t", given.one("host") or given.one("journal")),
        ("g", _numbering(given)),
    ]
    given.move("journal", "series")
    # The numbers are those of the whole: two chapters of one book are not the same work.
    issn, *others = _issns(given) or [""]
    subfields += [("x", issn), *(("o", f"ISSN {other}") for other in others if other)]
    while isbns := values.isbn_fields(given.peek("isbn"), repairs):
        given.one("isbn")
        subfields += [("z", field.subfields[0][1]) for field in isbns]
    yield _field("773", "0 ", subfields)
    yield _imprint(given, date)
    yield _extent(given.one("extent"))
    yield from _series(given)


def _numbers(given: Given, repairs: list[Finding]) -> Iterator[Field]:
    yield from (_field("022", "  ", [("a", issn)]) for issn in _issns(given))
    unread = []
    for statement in given.take("isbn"):
        yield from (fields := values.isbn_fields(statement.text, repairs))
        unread += [] if fields else [statement]
    given.left["isbn"] = unread
    for doi in given.all("doi"):
        yield _field(
            "024", "7 ", [("a", re.sub(r"^(?:https?://(?:dx\.)?doi\.org/|doi: ?)", "", doi)), ("2", "doi")]
        )
    for text in given.all("url"):
        yield from (_field("856", "4 ", [("u", url)]) for url in re.split(r"[\s;|]+(?=\w+://)", text))


def _subjects(given: Given) -> Iterator[Field]:
    for role, tag in (("descriptor", "650"), ("keyword", "650"), ("place_subject", "651")):
        for text in given.all(role):
            # A comma parts keywords, but may stand inside a descriptor.
            by_comma = role == "keyword" and len(values.parted(text)) == 1
            for heading in values.parted(text, r",(?!\d)" if by_comma else r"[;|\n]| / "):
                terms = list(filter(None, re.split(r"\s*--\s*| [—>] ", heading)))
                yield _field(tag, " 4", [("x" if place else "a", term) for place, term in enumerate(terms)])

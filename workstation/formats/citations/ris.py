"""RIS, as reference managers and article databases write it."""

import re
from collections.abc import Iterable, Iterator

from workstation.formats.citations.citation_lines import (
    Dialect,
    Entries,
    page_range,
    read_citations,
    standard_numbers,
)
from workstation.formats.mapping.describing import describe
from workstation.formats.mapping.names import INVERTED
from workstation.formats.mapping.roles import IGNORE, LOCAL, NAME_ROLES, Statement
from workstation.formats.output import Output
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.record.marc import Record
from workstation.record.text import fold

_TYPES = {
    "book": ("BOOK", "EBOOK", "EDBOOK", "GEN"), "book-part": ("CHAP", "ECHAP", "ENCYC", "DICT"),
    "conference": ("CONF",), "conference-paper": ("CPAPER",), "thesis": ("THES",),
    "article": ("JOUR", "EJOUR", "MGZN", "NEWS", "INPR", "ABST"), "report": ("RPRT", "GOVDOC"),
    "handout": ("UNPB", "MANSCPT", "PAMP"), "serial": ("JFULL", "SER"),
    "video": ("VIDEO", "MPCT", "ADVS"), "sound": ("SOUND",), "map": ("MAP",), "score": ("MUSIC",),
    "electronic": ("COMP",),
}  # fmt: skip
# The first tag of each role is the one written.
_TAGS = {
    "id": ("ID",), "title": ("TI", "T1"), "other_title": ("TT",), "author": ("AU", "A1"),
    "editor": ("ED",), "translator": ("A4",), "year": ("PY", "Y1", "DA"),
    "place": ("CY", "PP", "CP"), "publisher": ("PB",), "edition": ("ET",), "series": ("T3",),
    "volume": ("VL", "VO"), "issue": ("IS",), "doi": ("DO",), "language": ("LA",), "descriptor": ("KW",),
    "abstract": ("AB", "N2"), "note": ("N1",), "url": ("UR", "L2"), "call_number": ("CN",),
}  # fmt: skip
_ROLES = {tag: role for role, tags in _TAGS.items() for tag in tags}
_JOURNALS = ("JF", "T2", "JO", "JA", "J2", "J1", "BT", "SO")
_BOOKS = ("C3", "BT", "T2", "JF", "JO", "JA", "J2")
_NO_PAGES = (("SP", "No"), ("EP", "Specified"), ("EP", "Pagination Specified"))
_DOI = re.compile(r"(?:https?://(?:dx\.)?doi\.org/|doi: ?)?10\.\d{4,}/\S+", re.IGNORECASE)


def read(source: Source) -> Iterator[Read | Unreadable]:
    line = re.compile(r"\s*([A-Z][A-Z0-9])(?:\s{1,3}[-–—]|(?<=ER)$)(?:\s*(.*))?")
    return read_citations(source, Dialect(line, "TY", ("TI", "T1"), (), statements))


def statements(entries: Entries) -> Iterator[Statement]:
    # R writes NA for what it lacks, and Ovid spreads "No Pagination Specified" over two tags.
    entries = [
        e for e in entries if (e[0], *e[1]) not in _NO_PAGES and (e[1] != ["NA"] or e[0] in ("TI", "T1"))
    ]
    values = {tag: text for tag, lines in reversed(entries) if (text := " ".join(lines).strip())}
    code = values.get("TY", "GEN").upper()
    kind = next((kind for kind, codes in _TYPES.items() if code in codes), "")
    in_pages = re.fullmatch(r"\d+ ?[-–]+ ?\d+", values.get("SP", ""))
    if kind == "conference" and (not values.keys().isdisjoint((*_BOOKS, "EP")) or in_pages):
        kind = "conference-paper"
    roles = _ROLES | _title_roles(kind, values)
    roles |= _name_roles(code, kind, values, "host" in roles.values())
    roles |= {
        "thesis": {"PB": "institution", "M3": "thesis"},
        # Ovid has the cited references in M1.
        "article": {} if "IS" in values or len(values.get("M1", "")) > 20 else {"M1": "issue"},
        "report": {} if re.fullmatch(r"[\dX-]{9,17}", values.get("SN", "")) else {"SN": "report_number"},
    }.get(kind, {})
    roles |= {"M3": "doi"} if _DOI.fullmatch(values.get("M3", "")) else {}
    if code != "GEN":
        yield Statement("type", kind or values["TY"], "TY")
    yield Statement("pages", page_range(values.get("SP", ""), values.get("EP", "")), "SP")
    for tag, lines in sorted(entries, key=lambda entry: entry[0] == "DA"):
        role = roles.get(tag, LOCAL)
        text = ("\n" if role in ("descriptor", "url", *NAME_ROLES) else " ").join(lines)
        if tag == "SN" and role == LOCAL:
            yield from standard_numbers(text, tag)
        elif role == "author" and text.endswith(",") and "\n" not in text:
            # EndNote's mark for a name that is not a person's.
            yield Statement("body", text[:-1], tag)
        elif role == "descriptor":
            # Medical databases star the main subjects.
            yield Statement(role, re.sub(r"(?m)(?:^|(?<=/))\*", "", text), tag)
        elif tag not in ("TY", "SP", "EP"):
            yield Statement(
                role, text, tag, INVERTED, "thesis advisor" if tag == "A3" and kind == "thesis" else ""
            )


def _title_roles(kind: str, values: dict[str, str]) -> dict[str, str]:
    """Which tag has the title, and which the journal, book or series that it is in."""
    title = next((tag for tag in ("TI", "T1", "CT", "BT") if tag in values), "TI")
    role = {"book-part": "host", "conference-paper": "host", "article": "journal", "": "journal"}.get(kind)
    tags = _JOURNALS if role != "host" else (*_BOOKS, "T3") if kind == "conference-paper" else _BOOKS[1:]
    container = next((tag for tag in tags if tag in values and tag != title), "")
    said = {fold(values.get(tag, "")) for tag in (title, container)}
    roles = {tag: IGNORE for tag in (*_JOURNALS, "C3", "CT", "ST") if fold(values.get(tag, "")) in said}
    if container == "C3" and "T2" not in roles:
        roles["T2"] = "meeting"
    if role or (
        container and kind != "thesis" and fold(values.get(container, "")) != fold(values.get(title, ""))
    ):
        roles |= {container: role or "series"} if container else {}
    return roles | {title: "title"} | ({"SV": "series_number"} if "T3" in values else {})


def _name_roles(code: str, kind: str, values: dict[str, str], in_book: bool) -> dict[str, str]:
    """A2 and A3 by type of work. Editors of a series and Ovid's cited authors are left for local notes."""
    if in_book and kind == "conference-paper" and values.keys().isdisjoint((*_BOOKS, "A2")):
        # The proceedings stand where a series would, and so do their editors.
        return dict.fromkeys(("ED", "A3"), "host_author")
    if in_book:
        # Zotero has the book's author in C2, where Scopus has a number.
        return dict.fromkeys(("ED", "A2", *["C2"] * ("," in values.get("C2", ""))), "host_author")
    if kind == "thesis":
        return {"A3": "author"}
    if kind in ("article", "book-part", "conference-paper"):
        return {}
    if code == "EDBOOK":
        return {"AU": "editor", "A1": "editor"} | ({} if "T2" in values else {"A2": "editor"})
    # EndNote and Zotero put a book's series in T2, its editor in A2 and the book's in A3; older programs, the
    # book's editor in A2, and the series in T3 with its editor in A3.
    if "T2" in values:
        return {"A3": "editor"}
    return {"A2": "editor"} if "T3" in values and "A2" in values else {"A2": "editor", "A3": "editor"}


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        found = describe(record, output)
        kind = found["type"][0]
        found["publisher"] = found.get("publisher") or found.get("institution", [])
        first, _dash, last = found.get("pages", [""])[0].partition("-")
        lines = [("TY", _TYPES.get(kind, ("GEN",))[0])]
        for role, tags in _TAGS.items():
            lines += [(tags[0], text) for text in found.get(role, ())]
            if role == "author":
                lines += [("AU", f"{body},") for body in found.get("body", []) + found.get("meeting", [])]
        for tag, roles in (
            ("T2", "journal host"),
            ("A2", "host_author"),
            ("SN", "isbn issn"),
            ("M3", "thesis"),
        ):
            lines += [(tag, text) for role in roles.split() for text in found.get(role, ())]
        lines += [("SN", number) for number in found.get("report_number", ()) if kind == "report"]
        lines += [("SP", first or found.get("extent", [""])[0]), ("EP", last)]
        output.written.uncarried.update(["852"] if "inventory" in found else [])
        output.write("".join(f"{tag}  - {text}\r\n" for tag, text in lines if text) + "ER  - \r\n\r\n")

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
from workstation.formats.mapping.roles import LOCAL, Statement
from workstation.formats.output import Output
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.record.marc import Record

_TYPES = {
    "book": ("BOOK", "EBOOK", "EDBOOK", "GEN"), "book-part": ("CHAP", "ECHAP"), "conference": ("CONF",),
    "conference-paper": ("CPAPER",), "thesis": ("THES",),
    "article": ("JOUR", "EJOUR", "MGZN", "NEWS", "INPR", "ABST"), "report": ("RPRT", "GOVDOC"),
    "handout": ("UNPB", "MANSCPT", "PAMP"), "serial": ("JFULL", "SER"),
}  # fmt: skip
# The first tag of each role is the one written.
_TAGS = {
    "id": ("ID",), "title": ("TI", "T1", "CT"), "other_title": ("TT",), "author": ("AU", "A1"),
    "editor": ("ED", "A2", "A3"), "translator": ("A4",), "year": ("PY", "Y1", "DA"),
    "place": ("CY", "PP", "CP"), "publisher": ("PB",), "edition": ("ET",), "series": ("T3",),
    "volume": ("VL",), "issue": ("IS",), "doi": ("DO",), "language": ("LA",), "descriptor": ("KW",),
    "abstract": ("AB", "N2"), "note": ("N1",), "url": ("UR", "L2"), "call_number": ("CN",),
}  # fmt: skip
_ROLES = {tag: role for role, tags in _TAGS.items() for tag in tags}
_CONTAINERS = ("JF", "T2", "BT", "JO", "JA", "J2", "J1")


def read(source: Source) -> Iterator[Read | Unreadable]:
    line = re.compile(r"\s*([A-Z][A-Z0-9])\s{1,3}[-–—](?:\s*(.*))?")
    return read_citations(source, Dialect(line, "TY", ("TI", "T1"), (), _statements))


def _statements(entries: Entries) -> Iterator[Statement]:
    values = {tag: " ".join(lines) for tag, lines in reversed(entries)}
    code = values.get("TY", "GEN").upper()
    kind = next((kind for kind, codes in _TYPES.items() if code in codes), "")
    container = next((tag for tag in _CONTAINERS if values.get(tag)), "")
    roles = dict(_ROLES)
    if container == "BT" and not ("TI" in values or "T1" in values):
        roles["BT"] = "title"
    elif container:
        kind = "conference-paper" if kind == "conference" else kind
        parts = {"book-part": "host", "conference-paper": "host", "article": "journal", "": "journal"}
        roles[container] = parts.get(kind, "series")
    if roles.get(container) == "host":
        roles |= dict.fromkeys(_TAGS["editor"], "host_author")
    if kind == "thesis":
        roles |= {"PB": "institution", "M3": "thesis"}
    if kind == "report":
        roles["SN"] = "report_number" if not re.fullmatch(r"[\dX-]{9,17}", values.get("SN", "")) else ""
    if code != "GEN":
        yield Statement("type", kind or code, "TY")
    yield Statement("pages", page_range(values.get("SP", ""), values.get("EP", "")), "SP")
    for tag, lines in sorted(entries, key=lambda entry: entry[0] == "DA"):
        role = roles.get(tag) or LOCAL
        text = ("\n" if role in ("descriptor", "author", "url") else " ").join(lines)
        if tag == "SN" and role == LOCAL:
            yield from standard_numbers(text, tag)
        elif role == "author" and text.endswith(",") and "\n" not in text:
            # EndNote's mark for a name that is not a person's.
            yield Statement("body", text[:-1], tag)
        elif tag not in ("TY", "SP", "EP"):
            yield Statement(role, text, tag)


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

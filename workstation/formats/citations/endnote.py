"""EndNote tagged text (.enw) and refer, from which it comes. They are read only, as RIS with other tags."""

import re
from collections.abc import Iterator

from workstation.formats.citations import ris
from workstation.formats.citations.citation_lines import Dialect, Entries, read_citations
from workstation.formats.mapping.roles import Statement
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source

_AS_RIS = {
    "%A": "AU", "%B": "T2", "%C": "CY", "%D": "PY", "%E": "A2", "%G": "LA", "%I": "PB", "%J": "JF",
    "%K": "KW", "%L": "CN", "%N": "IS", "%P": "SP", "%Q": "TT", "%R": "DO", "%S": "T3", "%T": "TI",
    "%U": "UR", "%V": "VL", "%X": "AB", "%Y": "A3", "%Z": "N1", "%7": "ET", "%9": "M3", "%?": "A4",
    "%@": "SN", "%!": "ST",
}  # fmt: skip
_TYPES = {
    "generic": "GEN", "book": "BOOK", "electronic book": "BOOK", "edited book": "EDBOOK",
    "book section": "CHAP", "electronic book section": "CHAP", "encyclopedia": "ENCYC",
    "journal article": "JOUR", "electronic article": "JOUR", "magazine article": "JOUR",
    "newspaper article": "JOUR", "conference proceedings": "CONF", "conference paper": "CPAPER",
    "thesis": "THES", "report": "RPRT", "government document": "RPRT", "manuscript": "UNPB",
    "unpublished work": "UNPB", "pamphlet": "UNPB", "serial": "SER", "film or broadcast": "VIDEO",
    "audiovisual material": "VIDEO", "map": "MAP", "computer program": "COMP",
}  # fmt: skip


def read(source: Source) -> Iterator[Read | Unreadable]:
    line = re.compile(r"(%[!-~])(?:\s+(.*))?")
    return read_citations(source, Dialect(line, "%0", ("%T",), (), _statements, closing=""))


def _statements(entries: Entries) -> Iterator[Statement]:
    values = {tag: " ".join(lines) for tag, lines in entries}
    named = values.get("%0") or (
        "journal article" if "%J" in values else "book section" if "%B" in values else "book"
    )
    tags = _AS_RIS | ({} if "10." in values.get("%R", "") else {"%R": "%R"})
    tags |= {} if "%D" in values else {"%8": "DA"}
    # An article's %7 is the day it went online.
    tags |= {"%7": "%7"} if "%J" in values else {}
    written = {as_ris: tag for tag, as_ris in tags.items()} | {"TY": "%0"}
    as_ris = [(tags.get(tag, tag), lines) for tag, lines in entries if tag != "%0"]
    for statement in ris.statements([("TY", [_TYPES.get(named.lower(), named)]), *as_ris]):
        role = "keyword" if statement.role == "descriptor" else statement.role
        yield statement._replace(role=role, label=written.get(statement.label, statement.label))

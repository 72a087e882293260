"""Web of Science plain text. It is read only."""

import re
from collections.abc import Iterator

from workstation.formats.citations.citation_lines import Dialect, Entries, page_range, read_citations
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.language import M_

_ROLES = {
    "UT": "id", "TI": "title", "AF": "author", "AU": "author", "CA": "body", "GP": "body",
    "BE": "host_author", "CT": "meeting", "SE": "series", "LA": "language", "DE": "descriptor",
    "ID": "descriptor", "AB": "abstract", "PU": "publisher", "PI": "place", "SN": "issn", "BN": "isbn",
    "PY": "year", "VL": "volume", "IS": "issue", "DI": "doi",
}  # fmt: skip
# These describe the database's own counts and links, not the work.
_ABOUT_CITATIONS = ("CR", "NR", "TC", "Z9", "U1", "U2", "GA", "DA", "HC", "HP")
_ONE_TO_A_LINE = ("AU", "AF", "CA", "GP", "BE")


def read(source: Source) -> Iterator[Read | Unreadable]:
    source.assume(M_("Cited references and citation counts are not imported."))
    line = re.compile(r"([A-Z][A-Z0-9])(?:\s+(.*))?")
    return read_citations(source, Dialect(line, "PT", ("TI",), ("FN", "VR", "EF"), _statements))


def _statements(entries: Entries) -> Iterator[Statement]:
    values = {tag: " ".join(lines) for tag, lines in entries}
    roles = _ROLES | dict.fromkeys((*_ABOUT_CITATIONS, "PT", "BP", "EP"), IGNORE)
    roles["SO"] = "journal" if values.get("PT", "J") == "J" else "host"
    if values.get("SO", "").lower() == values.get("TI", "").lower():
        roles |= {"SO": IGNORE, "BE": "editor"}
    if values.get("AF"):
        roles["AU"] = IGNORE
    yield Statement("pages", page_range(values.get("BP", ""), values.get("EP", "")), "BP")
    for tag, lines in entries:
        yield Statement(roles.get(tag, LOCAL), ("\n" if tag in _ONE_TO_A_LINE else " ").join(lines), tag)

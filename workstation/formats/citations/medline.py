"""MEDLINE text, which PubMed saves as .nbib or "PubMed format". It is read only."""

import re
from collections.abc import Iterator

from workstation.formats.citations.citation_lines import Dialect, Entries, read_citations
from workstation.formats.mapping.names import INVERTED
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.language import M_

_MESH = "650 #2"
_ROLES = {
    "PMID": "id", "TI": "title", "TT": "other_title", "FAU": "author", "AU": "author", "CN": "body",
    "FED": "editor", "ED": "editor", "DP": "year", "JT": "journal", "TA": "journal", "BTI": "source",
    "CTI": "series", "VI": "volume", "IP": "issue", "PG": "pages", "ISBN": "isbn", "PB": "publisher",
    "EN": "edition", "LA": "language", "AB": "abstract", "OAB": "abstract", "OT": "descriptor", "GN": "note",
    "FPS": "600 12",
}  # fmt: skip
_FULLER = {"AU": "FAU", "ED": "FED", "TA": "JT", "PS": "FPS"}
_PROCESSING = (
    "OWN", "STAT", "DA", "DCOM", "LR", "DEP", "JID", "SB", "EDAT", "MHDA", "CRDT", "PHST", "PST", "SO", "OTO",
    "OABL", "AUID", "MID", "PMCR", "RF", "IR", "FIR", "IRAD", "CTDT", "DRDT",
)  # fmt: skip


def read(source: Source) -> Iterator[Read | Unreadable]:
    source.assume(M_("PubMed's own dates and processing codes are not imported."))
    line = re.compile(r"([A-Z]{2,4}) {0,2}-(?:(?<=^....-)| |$) *(.*)")
    return read_citations(source, Dialect(line, "PMID", ("TI", "BTI"), (), _statements, closing=""))


def _statements(entries: Entries) -> Iterator[Statement]:
    tags = {tag for tag, _lines in entries}
    roles = _ROLES | dict.fromkeys(_PROCESSING, IGNORE)
    roles |= {short: IGNORE for short, full in _FULLER.items() if full in tags}
    in_book = "BTI" in tags
    roles |= {"BTI": "title"} if "TI" not in tags else {}
    roles["PL"] = "place" if in_book else "country"
    yield Statement("type", ("book-part" if "TI" in tags else "book") if in_book else "article")
    for tag, lines in entries:
        text = " ".join(line.strip() for line in lines)
        if tag == "MH":
            # Each qualifier makes a heading of its own; a star marks the main ones.
            heading, *qualifiers = text.replace("*", "").split("/")
            yield from (
                Statement(_MESH, " -- ".join(filter(None, (heading, q))), tag) for q in qualifiers or [""]
            )
        elif tag in ("AID", "LID"):
            yield Statement("doi" if text.endswith("[doi]") else IGNORE, text.removesuffix("[doi]"), tag)
        elif tag == "IS":
            yield Statement("issn", text.partition("(")[0], tag)
        elif (tag, text) != ("PT", "Journal Article"):
            yield Statement(roles.get(tag, LOCAL), text.lstrip("*"), tag, INVERTED)

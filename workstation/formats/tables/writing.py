"""Records as the rows of a spreadsheet."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

from workstation.formats.mapping.describing import describe
from workstation.formats.mapping.roles import role_title
from workstation.formats.output import Output
from workstation.language import _
from workstation.record import stamps
from workstation.record.marc import Record
from workstation.record.summary import DOCUMENT_TYPES

EXPORTED_ROLES = (
    "id", "type", "title", "responsibility", "other_title", "author", "editor", "translator", "body",
    "meeting", "year", "place", "publisher", "country", "edition", "extent", "series", "isbn", "issn", "doi",
    "language", "descriptor", "abstract", "note", "thesis", "institution", "report_number", "journal", "host",
    "host_author", "volume", "issue", "pages", "url", "call_number", "inventory", "barcode", "branch",
)  # fmt: skip


def rows_for(records: Iterable[Record], output: Output) -> Iterator[list[str]]:
    """The headings, then a row for each record."""
    first = list(islice(records := iter(records), 1))
    stamped = any(map(stamps.stamp_of, first))
    yield [stamps.HEADING] * stamped + [role_title(role) for role in EXPORTED_ROLES]
    for record in chain(first, records):
        description = describe(stamps.unstamped(record) if stamped else record, output)
        description["type"] = [_(DOCUMENT_TYPES[description["type"][0]])]
        stamp = [str(stamps.stamp_of(record) or "")] if stamped else []
        yield stamp + ["; ".join(description.get(role, ())) for role in EXPORTED_ROLES]

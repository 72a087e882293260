"""The records that a part can take as its host."""

from workstation.record import summary
from workstation.record.text import fold, signed_words
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import headings
from workstation.store.query import EVERYTHING, Words, all_of
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

_LOOKED_AT = 200
PART_TYPES = ("article", "book-part", "conference-paper")


def hosts(catalogue: Catalogue, typed: str) -> list[tuple[str, Stored | int]]:
    """Titles of whole works, each with its record; and those that only parts name, each with how many do."""
    wanted = signed_words(typed)
    query = all_of(Words("title", (w,)) for w in [*wanted[:-1], wanted[-1] + "*"]) if wanted else EVERYTHING
    latest = records.several(catalogue, Hits(catalogue, query).numbers("number")[-_LOOKED_AT:][::-1])
    held = [(summary.title(s.record), s) for s in latest if summary.document_type(s.record) not in PART_TYPES]
    held.sort(key=lambda host: not fold(host[0]).startswith(fold(typed)))
    titles = {fold(title) for title, _stored in held}
    named = [host for host in headings.complete(catalogue, "journal", typed) if fold(host[0]) not in titles]
    return [*held[:3], *named, *held[3:]]

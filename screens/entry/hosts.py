"""The records that a part can take as its host."""

from screens.form.editor import Choice
from workstation.language import _, format_count
from workstation.record import summary
from workstation.record.text import fold, words
from workstation.search import lookup
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import headings
from workstation.store.query import EVERYTHING, Query, Words, all_of
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

_LOOKED_AT = 200
_PARTS = ("article", "book-part", "conference-paper")


def host_choices(catalogue: Catalogue, typed: str) -> list[Choice]:
    """Whole works with these words in their title, then the hosts that other parts name."""
    wanted = words(typed)
    query: Query = EVERYTHING
    if wanted:
        query = all_of(Words("title", (word,)) for word in [*wanted[:-1], wanted[-1] + "*"])
    latest = Hits(catalogue, query).numbers("number")[-_LOOKED_AT:][::-1]
    hosts = [
        Choice(stored, summary.title(stored.record), _particulars(stored))
        for stored in lookup.several(catalogue, latest)
        if summary.document_type(stored.record) not in _PARTS
    ]
    hosts.sort(key=lambda host: not fold(host.label).startswith(fold(typed)))
    held = {fold(host.label) for host in hosts}
    named = [
        Choice(text, text, format_count(uses))
        for text, uses in headings.complete(catalogue, "journal", typed)
        if fold(text) not in held
    ]
    return [*hosts[:3], *named, *hosts[3:]]


def _particulars(stored: Stored) -> str:
    return f"{summary.year(stored.record) or ''} " + _("record {number}").format(number=stored.number)

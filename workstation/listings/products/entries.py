"""How a record reads in a listing, where it is found, and what it files under."""

import unicodedata
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Literal

from workstation.holdings.whereabouts import held_copies, why_not_held
from workstation.language import _
from workstation.listings.model import Entry, Letter, Span, Style
from workstation.record import summary
from workstation.record.citation import Citation, cite, closed
from workstation.record.filing import filed_title, term_filing, title_key
from workstation.record.headings import AUTHOR_TAGS, SEPARATOR, SUBJECT_TAGS, filed_text, heading_of
from workstation.record.marc import Field, Record
from workstation.record.text import trim
from workstation.store.stored import Stored

Role = Literal["author", "subject"]
Described = tuple[list[tuple[str, Style]], str, str]
"""Citation, locator and abstract, in the built-in types that a sorter keeps."""

LAST = "\U0010ffff"
"""The filing key of what has no title, author, date or number: it comes at the end."""

BETWEEN_TERMS = "\x01"
"""Less than any letter, so that a heading and its subdivisions file before longer headings."""

_MOST_INVENTORIES = 3
_GUIDE_WORDS = 4


def describe(stored: Stored, *, abstract: bool, title_first: bool = False) -> Described:
    note = summary.abstract(stored.record) if abstract else ""
    return _words(cite(stored.record), title_first), locator(stored), note


def under_authors(stored: Stored, keys: Collection[str], *, abstract: bool) -> dict[str, Described]:
    """By heading. The title leads, and a sole author is not named again under their own heading."""
    cited, where = cite(stored.record), locator(stored)
    note = summary.abstract(stored.record) if abstract else ""
    described = dict.fromkeys(keys, (_words(cited, True), where, note))
    if len(cited.authors) == 1:
        sole = heading_key(cited.authors[0])
        if own := next((key for key in keys if key.startswith(sole)), None):
            described[own] = (_words(cited._replace(authors=()), True), where, note)
    return described


def entry(
    described: Described, *, indent: int = 0, label: str = "", width: int = 0, guide: str = ""
) -> Entry:
    words, aside, note = described
    return Entry([Span(*run) for run in words], label, width, indent, aside, note, guide)


def _words(cited: Citation, title_first: bool) -> list[tuple[str, Style]]:
    """Italics go to what stands on the shelf: the book itself, or the host of a part."""
    style: Style = "plain" if cited.host else "italic"
    byline = closed(cited.byline)
    runs: list[tuple[str, Style]] = [(byline, "plain"), (closed(cited.title), style)]
    if title_first and byline:
        runs = [(f"{cited.title} /", style), (byline, "plain")]
    runs += [(cited.lead, "plain"), (cited.host, "italic"), (cited.details, "plain")]
    return [(f"{text} ", style) for text, style in runs if text]


def locator(stored: Stored) -> str:
    marks = [
        copy.call_number or summary.call_number(stored.record) for copy in held_copies(stored.record)[:1]
    ]
    return " · ".join(filter(None, (*marks, numbers_of(stored))))


def numbers_of(stored: Stored, most: int = _MOST_INVENTORIES) -> str:
    """The inventory numbers of the copies held; without any, its record number and why none is held."""
    inventories = [copy.inventory for copy in held_copies(stored.record) if copy.inventory]
    if not inventories:
        named = _("Rec. {number}").format(number=stored.number)
        return " · ".join(filter(None, (named, why_not_held(stored.record))))
    return _("Inv. {numbers}").format(numbers=", ".join(inventories[:most])) + "…" * (len(inventories) > most)


def headings(record: Record, role: Role) -> dict[str, str]:
    """Its authors or descriptors by filing key."""
    return dict(filter(None, map(_filed, record.all(*(AUTHOR_TAGS if role == "author" else SUBJECT_TAGS)))))


def heading_key(text: str) -> str:
    """Spellings with one key are printed as one heading; C, C# and C++ are three."""
    terms = text.split(SEPARATOR)
    return BETWEEN_TERMS.join(map(term_filing, terms))


@lru_cache(maxsize=5_000)
def _filed(field: Field) -> tuple[str, str] | None:
    heading = heading_of(field)
    key = heading_key(filed_text(field)) if heading else ""
    return (key, heading.text) if heading and key else None


def author_then_title(record: Record) -> tuple[str, str]:
    """A work without an author files by its title among the authors."""
    title = title_key(record) or LAST
    return next(iter(headings(record, "author")), title), title


def newest_first(record: Record) -> str:
    year = summary.year(record)
    return f"{9999 - year:04d}" if year else LAST


def title_guide(record: Record) -> str:
    words = trim(" ".join(filed_title(record).split()[:_GUIDE_WORDS]))
    return words[:1].upper() + words[1:]


class Letters:
    """Puts a letter before the first key that begins with it."""

    def __init__(self, last: str = "") -> None:
        self._last = last
        self._current = ""

    def before(self, key: str) -> Iterator[Letter]:
        if (letter := self._initial(key)) != self._current:
            self._current = letter
            yield Letter(letter)

    def _initial(self, key: str) -> str:
        if key == LAST:
            return self._last
        if key.startswith("n~"):
            return "Ñ"
        if key[0] <= "9":
            return "0–9"
        return key[0].upper() if unicodedata.category(key[0]) == "Ll" else _("Other scripts")

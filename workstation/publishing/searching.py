"""Searches by the public: bounded in size, and blind to what is not published."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.privacy import may_be_marked_private, public_codes
from workstation.search.answering import Answer, answer
from workstation.search.consultation import Request
from workstation.search.index_names import is_tag
from workstation.store.catalogue import Catalogue
from workstation.store.engine import Statement, WordIndex
from workstation.store.query import (
    EVERYTHING,
    NOTHING,
    And,
    Descriptor,
    Empty,
    Name,
    Near,
    Not,
    Or,
    Query,
    Value,
    Words,
    all_of,
)

LONGEST_QUERY = 1_000
MOST_WILDCARDS = 3
SUPPRESSED = Value("suppressed", "1")


def public_answer(catalogue: Catalogue, request: Request, limit: int) -> Answer:
    """`answer`, for a catalogue from `open_to_the_public`."""
    boxes = (request.command, *request.authors, *request.descriptors, request.title)
    check_length("".join([*boxes, request.year_from, request.year_to]))
    return answer(catalogue, request, limit)


def check_length(typed: str) -> None:
    if len(typed) > LONGEST_QUERY:
        raise AsientoError(_("A search may have {most} characters at most.").format(most=LONGEST_QUERY))


class PublicWords:
    """Stands for a catalogue's word index, so that no search, count or suggestion can go round it."""

    def __init__(self, words: WordIndex, any_suppressed: Callable[[], bool]) -> None:
        self._words = words
        self._any_suppressed = any_suppressed

    def compile(self, query: Query) -> Statement:
        query = _public(query)
        return self._words.compile(all_of([query, Not(SUPPRESSED)]) if self._any_suppressed() else query)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._words, name)


def _public(query: Query) -> Query:
    match query:
        case And(parts) | Or(parts):
            return type(query)(tuple(map(_public, parts)))
        case Not(part):
            return Not(_public(part))
        case Words(_, words) | Name(words) | Descriptor(words):
            _check_wildcards(words)
        case Near(_, left, right):
            _public(left), _public(right)
    if isinstance(query, Words | Near | Empty) and is_tag(query.index):
        if index := _public_index(query.index):
            return replace(query, index=index)
        return EVERYTHING if isinstance(query, Empty) else NOTHING
    return query


def _public_index(index: str) -> str:
    """A tag that is searched by reading records, narrowed to its public subfields."""
    tag, _mark, asked = index.partition("$")
    # A search cannot ask for an indicator, nor tell Koha's 952 from another system's.
    if may_be_marked_private(tag) or tag == "952":
        return ""
    codes = "".join(code for code in public_codes(tag) if not asked or code in asked)
    return codes and f"{tag}${codes}"


def _check_wildcards(words: tuple[str, ...]) -> None:
    # Each one multiplies the work of a regular expression, which no time limit can interrupt.
    for word in words:
        if word.count("*") + word.count("[") > MOST_WILDCARDS:
            raise AsientoError(_("A word may have {most} wildcards at most.").format(most=MOST_WILDCARDS))
